// How do a scene's people fare under `kind: virtual`, beside the simulator that it learned from?
//
//     crowdcheck_virtual_crowds SCENE SECONDS [MAPS.csv]
//
// Of those who appear in the first half of that time, it counts who has arrived by its end. It compares each density
// map with that of `sfm` under another seed, and can write the maps.
#include <fmt/core.h>

#include <cstdio>

#include "base/state_time.h"
#include "io/files/files.h"
#include "io/scene/scene_file.h"
#include "models/crowd_model.h"
#include "models/prediction/scoring/density_map.h"

namespace crowdcheck {
namespace {

constexpr uint64_t kStudiedRuns = 40;

struct PersonWalk {
  double start = 0;
  double seconds = -1;  // The time that they took to arrive, or -1 if they have not.
  bool overlapped = false;
};

struct KindResult {
  DensityMap density_map;
  std::vector<PersonWalk> walks;
};

bool overlaps_anyone(const PersonState& one, std::span<const PersonState> people) {
  return std::ranges::any_of(people, [&](const PersonState& other) {
    return &other != &one && std::hypot(other.x - one.x, other.y - one.y) < one.radius;
  });
}

KindResult simulate_kind(const std::string& path, const std::string& kind, uint64_t seed, double seconds) {
  io::SceneOptions options;
  options.overrides = {"model.kind=" + kind, "step=0.2"};
  Warnings warnings;
  const std::unique_ptr<CrowdModel> model = make_model(io::load_scene(path, options, warnings), warnings);
  KindResult result;
  for (uint64_t run = 0; run < kStudiedRuns; ++run) {
    std::map<std::string, PersonWalk> walks;
    model->replay(seed, run, last_state_at_or_before(seconds, model->step()),
                  [&](double time, std::span<const PersonState> people) {
                    for (const PersonState& person : people) {
                      PersonWalk& walk = walks.try_emplace(person.id, PersonWalk{time}).first->second;
                      if (person.arrived && walk.seconds < 0) walk.seconds = time - walk.start;
                      if (person.arrived) continue;
                      walk.overlapped |= overlaps_anyone(person, people);
                      result.density_map.add(std::array{Vec2{person.x, person.y}});
                    }
                  });
    for (const auto& [id, walk] : walks) {
      if (walk.start <= seconds / 2) result.walks.push_back(walk);
    }
  }
  return result;
}

void compare_kinds(const std::vector<std::string>& words) {
  const double seconds = std::stod(words[1]);
  const KindResult reference = simulate_kind(words[0], "sfm", 1, seconds);
  std::string maps = "kind,x,y,density\n";
  fmt::print("{:18} people  arrived  mean walk  overlapped  density distance\n", "kind");
  for (const std::string kind : {"sfm", "virtual", "constant-velocity"}) {
    const KindResult result = simulate_kind(words[0], kind, 2, seconds);
    double arrived = 0;
    double walked = 0;
    double overlapped = 0;
    for (const PersonWalk& walk : result.walks) {
      arrived += walk.seconds >= 0 ? 1 : 0;
      walked += std::max(walk.seconds, 0.0);
      overlapped += walk.overlapped ? 1 : 0;
    }
    const auto people = static_cast<double>(result.walks.size());
    fmt::print("{:18} {:6} {:7.1f}% {:8.1f} s {:10.1f}% {:17.3f}\n", kind, people, 100 * arrived / people,
               walked / arrived, 100 * overlapped / people, result.density_map.distance_to(reference.density_map));
    for (const auto& [cell, density] : result.density_map.density()) {
      maps += fmt::format("{},{},{},{:.4g}\n", kind, DensityMap::kCellMetres * static_cast<double>(cell.first),
                          DensityMap::kCellMetres * static_cast<double>(cell.second), density);
    }
  }
  if (words.size() < 3) return;
  io::OutputFile file(words[2]);
  file.write(maps);
  file.commit();
}

}  // namespace
}  // namespace crowdcheck

int main(int argc, char** argv) {
  try {
    if (argc < 3 || argc > 4) throw crowdcheck::Error("usage: crowdcheck_virtual_crowds SCENE SECONDS [MAPS.csv]");
    crowdcheck::compare_kinds({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 2;
  }
}
