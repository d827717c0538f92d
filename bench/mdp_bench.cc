// Benchmarks of a forecast with `kind: mdp`, and of the policies that it has to compute first.
#include <benchmark/benchmark.h>

#include "base/random.h"
#include "models/prediction/goals/cost_to_go.h"
#include "models/prediction/trajectory_samples.h"
#include "simulator/scene/presets.h"

namespace crowdcheck {
namespace {

// A hall of 30 by 12 m with four pillars and six destinations. Ten people cross it, six of them in pairs.
Scene observed_hall() {
  Scene scene;
  scene.kind = "mdp";
  scene.parameters = preset_parameters(ParameterPreset::kForecast);
  scene.walls = {{{0, 0}, {30, 0}}, {{0, 12}, {30, 12}}};
  for (const double x : {6, 12, 18, 24}) scene.obstacles.emplace_back(Circle{{x, 6}, 0.5});
  for (const Vec2 point : {Vec2{0, 3}, Vec2{0, 9}, Vec2{30, 3}, Vec2{30, 9}, Vec2{15, 1}, Vec2{15, 11}}) {
    scene.destinations.push_back({std::nullopt, RandomVec2::fixed(point), 1});
  }
  RandomStream random({}, 0);
  for (int party = 0; party < 7; ++party) {
    const bool eastward = party % 2 == 0;
    const Vec2 velocity = {(eastward ? 1 : -1) * random.uniform(1, 1.5), random.uniform(-0.2, 0.2)};
    for (int member = 0; member < (party < 3 ? 2 : 1); ++member) {
      Person& person = scene.people.emplace_back();
      person.name = std::to_string(scene.people.size());
      if (party < 3) person.group = "pair" + std::to_string(party);
      person.at = RandomVec2::fixed({eastward ? 9.0 : 21.0, 2 + 1.2 * party + 0.7 * member});
      person.velocity = RandomVec2::fixed(velocity);
      person.paces.assign(kMaxPaces, velocity);
      person.observed = true;
    }
  }
  return scene;
}

// Times all that a new forecast costs on one thread: building the model, inferring goals, and 200 runs of 7.5 s that
// are read four times a second.
void mdp_forecast(benchmark::State& state) {
  const Scene scene = observed_hall();
  Warnings warnings;
  make_model(scene, warnings);
  for ([[maybe_unused]] auto pass : state) {
    const TrajectorySamples samples(*make_model(scene, warnings), scene, {0, 0, 200, 0.25, 30});
    benchmark::DoNotOptimize(samples.trajectories(0).data());
  }
}
BENCHMARK(mdp_forecast)->Unit(benchmark::kMillisecond);

void mdp_cost_to_go(benchmark::State& state) {
  const Scene scene = observed_hall();
  const auto grid =
      std::make_shared<CostGrid>(Walls(scene.walls, scene.obstacles), Box{{-4, -4}, {34, 16}}, CostGridOptions());
  for ([[maybe_unused]] auto pass : state) {
    benchmark::DoNotOptimize(CostToGo(grid, Circle{{0, 3}, 0.5}).value({20, 6}));
  }
  state.SetItemsProcessed(state.iterations() * static_cast<int64_t>(grid->nodes()));
}
BENCHMARK(mdp_cost_to_go)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace crowdcheck
