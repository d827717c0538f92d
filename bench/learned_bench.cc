// Benchmarks of the kinds of model in which neural networks move the people, with `sfm` for comparison.
#include <benchmark/benchmark.h>

#include "bench/scenes.h"
#include "models/crowd_model.h"

namespace crowdcheck {
namespace {

// Simulates sixteen runs of 4.8 s in the counterflow corridor, of people who have been observed for 2.8 s. An item is
// one person's time step in one run.
void learned_forecast(benchmark::State& state, const std::string& kind) {
  constexpr int kStates = 96;
  Scene scene = counterflow(static_cast<int>(state.range(0)));
  scene.kind = kind;
  scene.parameters.noise.intent = ModelParameters().noise.intent;
  for (Person& person : scene.people) person.paces.assign(kMaxPaces, person.velocity.centre());
  Warnings warnings;
  const std::unique_ptr<CrowdModel> model = make_model(scene, warnings);
  const std::unique_ptr<Batch> batch = model->make_batch();
  uint64_t first_run = 0;
  for ([[maybe_unused]] auto pass : state) {
    batch->start(0, first_run += kLanes, kAllLanes, kStates);
    for (int k = 0; k < kStates; ++k) batch->advance(kAllLanes);
  }
  state.SetItemsProcessed(state.iterations() * state.range(0) * kStates * int64_t{kLanes});
}
BENCHMARK_CAPTURE(learned_forecast, sfm, "sfm")->Arg(20)->Arg(200);
BENCHMARK_CAPTURE(learned_forecast, lstm, "lstm")->Arg(20)->Arg(200);
BENCHMARK_CAPTURE(learned_forecast, gan, "gan")->Arg(20)->Arg(200);
BENCHMARK_CAPTURE(learned_forecast, virtual, "virtual")->Arg(20)->Arg(200);

}  // namespace
}  // namespace crowdcheck
