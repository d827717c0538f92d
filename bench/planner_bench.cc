// Benchmarks one decision of the planner among 30 walking people, with the advised move's probability estimated to
// within 0.05. The counters are the median and the 95th percentile of its time over many different crowds.

#include <benchmark/benchmark.h>

#include <algorithm>

#include "base/random.h"
#include "io/properties/property_files.h"
#include "planner/planner.h"
#include "tests/support/scenes.h"

namespace crowdcheck {
namespace {

// People cross a square of 14 m in all directions, a third of them in pairs, and the party walks in the middle.
planner::Situation busy_square(int party_size, uint64_t number) {
  planner::Situation situation = {{}, planner::Destination::at({20, 0}), {}, {}, {}};
  for (int k = 0; k < party_size; ++k) {
    const int row = k / 2;
    situation.party.push_back({"member " + std::to_string(k), {-0.7 * row, 0.7 * (k % 2)}, {1.2, 0}, 0.2, {}, {}});
  }
  RandomStream random(run_key(0, number), 0);
  while (situation.people.size() < 30) {
    const Vec2 at = {random.uniform(-7, 7), random.uniform(-7, 7)};
    const Vec2 velocity = random.uniform(0.8, 1.5) * unit(random.normal2());
    const std::string group = situation.people.size() < 10 ? "pair " + std::to_string(situation.people.size()) : "";
    for (int side = 0; side < (group.empty() ? 1 : 2) && norm(at) > 2.5; ++side) {
      const Vec2 beside = 0.7 * side * left_normal(unit(velocity));
      Person& person =
          situation.people.emplace_back(walking(std::to_string(situation.people.size()), at + beside, velocity));
      person.observed = true;
      person.group = group;
    }
  }
  return situation;
}

void decision(benchmark::State& state, const std::string& kind) {
  Scene place;
  place.kind = kind;
  planner::Planner planner(place, {io::property_sources(std::vector<std::string>{"planning"}, {}), {}}, {});
  std::vector<double> milliseconds;
  for ([[maybe_unused]] auto iteration : state) {
    const planner::Situation situation = busy_square(static_cast<int>(state.range(0)), milliseconds.size());
    const checker::Stopwatch stopwatch;
    benchmark::DoNotOptimize(planner.decide(situation));
    milliseconds.push_back(1000 * stopwatch.seconds());
  }
  std::ranges::sort(milliseconds);
  state.counters["median_ms"] = milliseconds[milliseconds.size() / 2];
  state.counters["p95_ms"] = milliseconds[milliseconds.size() * 19 / 20];
}
BENCHMARK_CAPTURE(decision, constant_velocity, "constant-velocity")
    ->ArgName("party")
    ->Arg(1)
    ->Arg(2)
    ->Arg(6)
    ->Iterations(200);
BENCHMARK_CAPTURE(decision, sfm, "sfm")->ArgName("party")->Arg(1)->Iterations(200);
BENCHMARK_CAPTURE(decision, groups, "groups")->ArgName("party")->Arg(1)->Iterations(200);

}  // namespace
}  // namespace crowdcheck
