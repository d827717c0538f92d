// Benchmarks of the simulator alone, with the vector kernels and with plain loops. An item is one person's time step in
// one run.

#include <benchmark/benchmark.h>

#include "bench/scenes.h"
#include "simulator/simulation.h"
#include "tests/support/reference_simulation.h"

namespace crowdcheck {
namespace {

constexpr int kSimulatedSteps = 100;

Scene scene_for(benchmark::State& state) {
  const ForceLaw* law = force_laws()[static_cast<size_t>(state.range(0))];
  state.SetLabel(std::string(law->name));
  return counterflow(static_cast<int>(state.range(1)), law);
}

void vector_kernel(benchmark::State& state) {
  Warnings warnings;
  const PreparedSite site(scene_for(state), warnings);
  Simulation simulation(site);
  uint64_t runs = 0;
  for ([[maybe_unused]] auto iteration : state) {
    simulation.start(0, runs, kAllLanes, kSimulatedSteps);
    for (int step = 0; step < kSimulatedSteps; ++step) simulation.advance(kAllLanes);
    runs += kLanes;
  }
  state.SetItemsProcessed(static_cast<int64_t>(runs) * kSimulatedSteps * state.range(1));
}
BENCHMARK(vector_kernel)->ArgNames({"law", "people"})->ArgsProduct({{0, 1, 2}, {20, 200}});

void plain_baseline(benchmark::State& state) {
  Warnings warnings;
  const PreparedSite site(scene_for(state), warnings);
  ReferenceSimulation simulation(site);
  uint64_t runs = 0;
  for ([[maybe_unused]] auto iteration : state) {
    simulation.start(0, runs++);
    for (int step = 0; step < kSimulatedSteps; ++step) simulation.advance();
  }
  state.SetItemsProcessed(static_cast<int64_t>(runs) * kSimulatedSteps * state.range(1));
}
BENCHMARK(plain_baseline)->ArgNames({"law", "people"})->ArgsProduct({{0, 1, 2}, {20, 200}});

}  // namespace
}  // namespace crowdcheck
