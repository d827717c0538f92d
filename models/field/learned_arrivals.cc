#include "models/field/learned_arrivals.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "models/field/endpoint_regions.h"
#include "simulator/geometry/walls.h"

namespace crowdcheck {
namespace {

// Sets the crowd's preferred speed, and the velocity with which its people enter.
void learn_entry_speed(std::span<const ExampleWalk> walks, const EndpointRegion& entrance, Crowd& crowd) {
  const auto count = static_cast<double>(entrance.walks.size());
  double mean = 0;
  Vec2 heading;
  for (const size_t k : entrance.walks) {
    mean += walks[k].speed() / count;
    heading += unit(walks[k].first_velocity());
  }
  double variance = 0;
  for (const size_t k : entrance.walks) variance += std::pow(walks[k].speed() - mean, 2) / count;
  // The speed is uniform, since a normal draw could be almost zero, and such a person would never leave.
  const double reach = std::min({std::sqrt(3 * variance), 0.7 * mean, kSpeedRange.most - mean});
  crowd.speed = Distribution::uniform(mean - reach, mean + reach);
  crowd.velocity = RandomVec2::fixed(mean * unit(heading));
}

// Returns the exit of each walk that is seen from start to end, and that starts where there is room for a person.
std::map<size_t, size_t> exits_of_complete_walks(const Scene& scene, std::span<const ExampleWalk> walks,
                                                 std::span<const EndpointRegion> exits) {
  const Walls walls(scene.walls, scene.obstacles);
  const double radius = PersonTraits().radius.centre();
  std::map<size_t, size_t> exit_of;
  for (size_t exit = 0; exit < exits.size(); ++exit) {
    for (const size_t k : exits[exit].walks) {
      const bool clear =
          walls.has_room(walks[k].points.front(), radius) && !walls.inside_obstacle(walks[k].points.back());
      if (walks[k].entered && clear) exit_of[k] = exit;
    }
  }
  return exit_of;
}

}  // namespace

void add_learned_arrivals(Scene& scene, const std::string& name, const std::unordered_set<std::string>& taken,
                          const SourcePosition& where) {
  const std::vector<ExampleWalk> walks = extract_walks(*scene.examples);
  const std::vector<EndpointRegion> exits = find_exits(scene, walks);
  const std::map<size_t, size_t> exit_of = exits_of_complete_walks(scene, walks, exits);
  if (exit_of.empty()) {
    throw Error(where,
                "no arrivals can be learned: nobody in these tracks comes into view, walks 2 m and leaves again");
  }
  const auto unused_name = [&](const std::string& stem, size_t index) {
    std::string numbered = fmt::format("{}{}", stem, index + 1);
    while (taken.contains(numbered) || numbered == name) numbered += '_';
    return numbered;
  };
  const auto add_zone = [&](const std::string& stem, size_t index, const EndpointRegion& region) {
    scene.zones.push_back({unused_name(stem, index), region.shape, where});
    return scene.zones.size() - 1;
  };
  std::vector<Goal> goals = scene.destinations;
  for (size_t k = goals.size(); k < exits.size(); ++k) goals.push_back({add_zone("exit", k, exits[k]), {}, 1});

  std::vector<size_t> complete_walks;
  complete_walks.reserve(exit_of.size());
  for (const auto& [walk, exit] : exit_of) complete_walks.push_back(walk);
  const std::vector<EndpointRegion> entrances = find_entrances(walks, complete_walks, scene.parameters.field.exit_size);
  // Walks that are not known in full still count toward the rate.
  double kept = 0;
  for (const EndpointRegion& entrance : entrances) kept += static_cast<double>(entrance.walks.size());
  const double seconds = scene.examples->frames.back().time - scene.examples->frames.front().time;
  const double rate = static_cast<double>(std::ranges::count(walks, true, &ExampleWalk::entered)) / seconds;

  for (size_t k = 0; k < entrances.size(); ++k) {
    Crowd& crowd = scene.crowds.emplace_back();
    crowd.name = unused_name(name + "_", k);
    crowd.tags = {name};
    crowd.where = where;
    crowd.leaves = true;
    crowd.zone = add_zone("entrance", k, entrances[k]);
    crowd.rate = scene.parameters.field.arrivals * rate * static_cast<double>(entrances[k].walks.size()) / kept;
    learn_entry_speed(walks, entrances[k], crowd);
    std::map<size_t, double> uses;
    for (const size_t walk : entrances[k].walks) ++uses[exit_of.at(walk)];
    for (const auto& [exit, count] : uses) crowd.goals.push_back({goals[exit].zone, goals[exit].point, count});
  }
}

}  // namespace crowdcheck
