// Whole checks: sampling, simulation, observables and monitors. An item is one person's step in one run.

#include <benchmark/benchmark.h>

#include "bench/scenes.h"
#include "checker/check.h"
#include "io/scene_file.h"
#include "models/crowd_model.h"

namespace crowdcheck {
namespace {

void time_check(benchmark::State& state, const Scene& scene, const std::string& query, uint64_t runs, int threads) {
  Warnings warnings;
  const std::unique_ptr<CrowdModel> model = make_model(scene, warnings);
  const std::vector<std::shared_ptr<const Source>> sources = {std::make_shared<Source>(Source{"query", query})};
  const std::vector<logic::Property> properties = logic::parse_properties(sources, model->vocabulary());
  checker::Options options;
  options.accuracy.runs = runs;
  options.threads = threads;
  uint64_t agent_steps = 0;
  for ([[maybe_unused]] auto iteration : state) agent_steps += checker::check(*model, properties, options).agent_steps;
  state.SetItemsProcessed(static_cast<int64_t>(agent_steps));
}

// It holds, so every run goes the whole five seconds.
constexpr const char* kNobodyCoincides = "G<=5 forall p in everyone: nearest(p) > 0.001";

void whole_check(benchmark::State& state) {
  state.SetLabel(std::string(kLawNames[static_cast<size_t>(state.range(0))]));
  time_check(state, counterflow(20, static_cast<Law>(state.range(0))), kNobodyCoincides, 4096, 1);
}
BENCHMARK(whole_check)->ArgName("law")->DenseRange(0, 2)->UseRealTime()->Unit(benchmark::kMillisecond);

void example_check(benchmark::State& state, const std::string& name) {
  Warnings warnings;
  const Scene scene = io::load_scene(CROWDCHECK_SOURCE "/examples/" + name + ".yaml", {}, warnings);
  time_check(state, scene, "G<=15 forall p in everyone: nearest(p) > 0.001", 1024, 1);
}
BENCHMARK_CAPTURE(example_check, corridor, "corridor")->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(example_check, bottleneck, "bottleneck")->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(example_check, crossing, "crossing")->UseRealTime()->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace crowdcheck
