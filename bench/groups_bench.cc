// Benchmarks of online group inference. An item is one frame.
#include <benchmark/benchmark.h>

#include "base/random.h"
#include "bench/labelled_scenes.h"
#include "models/inference/groups/group_inference.h"

namespace crowdcheck {
namespace {

GroupMethod labelled_group_method(benchmark::State& state) {
  state.SetLabel(std::string(kGroupMethodNames.at(state.range(0))));
  return static_cast<GroupMethod>(state.range(0));
}

void groups_on_students03(benchmark::State& state) {
  const GroupMethod method = labelled_group_method(state);
  Tracks tracks;
  try {
    tracks = read_labelled_scene("ucy/students03");
  } catch (const Error& error) {
    state.SkipWithError(error.what());
    return;
  }
  std::vector<IdentifiedPosition> people;
  for ([[maybe_unused]] auto pass : state) {
    GroupFinder finder(method);
    for (const Frame& frame : tracks.frames) {
      people.clear();
      for (const PersonSighting& sighting : frame.sightings) people.push_back({sighting.person, sighting.position});
      finder.update(frame.time, people);
      benchmark::DoNotOptimize(finder.groups().data());
    }
  }
  state.SetItemsProcessed(state.iterations() * static_cast<int64_t>(tracks.frames.size()));
}
BENCHMARK(groups_on_students03)->DenseRange(0, 3)->Unit(benchmark::kMillisecond);

// The crowd is of couples at 0.5 people a square metre. Each couple walks a circle of its own, and is seen 10 times a
// second.
void groups_in_a_crowd(benchmark::State& state) {
  GroupFinder finder(labelled_group_method(state));
  const double side = std::sqrt(2.0 * state.range(1));
  double time = 0;
  std::vector<IdentifiedPosition> people;
  const auto next_frame = [&] {
    RandomStream random({}, 0);
    people.clear();
    time += 0.1;
    for (int64_t id = 0; id < state.range(1); id += 2) {
      const Vec2 centre = {random.uniform(0, side), random.uniform(0, side)};
      const double angle = random.uniform(0, 7) + 0.4 * time;
      const Vec2 outward = {std::cos(angle), std::sin(angle)};
      people.push_back({id, centre + 2.7 * outward});
      people.push_back({id + 1, centre + 3.4 * outward});
    }
    finder.update(time, people);
  };
  while (time < kGroupLookBackSeconds) next_frame();
  for ([[maybe_unused]] auto frame : state) next_frame();
  state.SetItemsProcessed(state.iterations());
}
BENCHMARK(groups_in_a_crowd)->ArgsProduct({{0, 1, 2, 3}, {200, 2000}})->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace crowdcheck
