// Benchmarks the tracker on a crowd of one person a square metre, half of which walks against the other half. An item
// is one frame.

#include <benchmark/benchmark.h>

#include <cmath>

#include "base/random.h"
#include "models/inference/tracking/tracker.h"

namespace crowdcheck {
namespace {

// Each frame has 5 cm of noise and lacks a tenth of the people.
std::vector<std::vector<Detection>> counterflow_detections(int people, double interval, int frames) {
  RandomStream random(run_key(0, 0), 0);
  const int side = static_cast<int>(std::ceil(std::sqrt(people)));
  std::vector<std::vector<Detection>> all(static_cast<size_t>(frames));
  for (int person = 0; person < people; ++person) {
    const int lane = person / side;
    Vec2 at = {static_cast<double>(person % side), static_cast<double>(lane)};
    const Vec2 velocity = Vec2{lane % 2 == 0 ? 1.3 : -1.3, 0} + 0.1 * random.normal2();
    for (std::vector<Detection>& frame : all) {
      at += interval * velocity;
      if (random.uniform() >= 0.1) frame.push_back({at + 0.05 * random.normal2()});
    }
  }
  return all;
}

// The timing includes the first frames, which are the hardest: nobody has a velocity yet, so the regions in which the
// tracker looks for each person all overlap.
void tracking_speed(benchmark::State& state) {
  constexpr int kFrames = 25;
  const double interval = static_cast<double>(state.range(1)) / 1000;
  const auto frames = counterflow_detections(static_cast<int>(state.range(0)), interval, kFrames);
  for ([[maybe_unused]] auto iteration : state) {
    Tracker tracker;
    double time = 0;
    for (const std::vector<Detection>& frame : frames)
      benchmark::DoNotOptimize(tracker.update(time += interval, frame));
  }
  state.SetItemsProcessed(state.iterations() * kFrames);
}
BENCHMARK(tracking_speed)
    ->ArgNames({"people", "interval_ms"})
    ->ArgsProduct({{30, 2000, 20000}, {100, 400}})
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace crowdcheck
