// Benchmarks of the logic alone, on precomputed states. An item is one state of all lanes.
#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "base/state_time.h"
#include "logic/monitor/monitor.h"
#include "logic/offline/offline_monitor.h"

namespace crowdcheck::logic {
namespace {

// A vocabulary of the signals a and b, the set `everyone`, and the function level(p).
class NoiseVocabulary : public Vocabulary {
 public:
  [[nodiscard]] const std::vector<Entity>& entities() const override { return entities_; }
  [[nodiscard]] const std::vector<Function>& functions() const override { return functions_; }
  [[nodiscard]] Entity resolve(const Function& /*function*/, std::string_view /*label*/) const override { return {}; }

 private:
  std::vector<Entity> entities_{{"a", kNumber, 0, "signal"}, {"b", kNumber, 1, "signal"}, {"everyone", kSet, 0, "set"}};
  std::vector<Function> functions_{{"level", {{kMember, "a person"}}, kNumber, 2}};
};

// Every number is uniform between 0 and 1, and differs from lane to lane.
class NoiseState : public State {
 public:
  explicit NoiseState(int64_t people) : everyone_(static_cast<size_t>(people)) {
    std::iota(everyone_.begin(), everyone_.end(), 0);
    std::mt19937 random(1);
    for (Numbers& row : table_) std::ranges::generate(row, [&] { return std::uniform_real_distribution()(random); });
  }

  void advance() { ++now_; }

  void numbers(const Term& term, const TermScope& /*scope*/, std::span<Numbers> out) override {
    const size_t first = now_ + 101 * static_cast<size_t>(term.id);
    for (size_t row = 0; row < out.size(); ++row) out[row] = table_[(first + row) % kRows];
  }
  void truths(const Term& /*term*/, const TermScope& /*scope*/, std::span<LaneMask> out) override {
    std::ranges::fill(out, kAllLanes);
  }
  void members(const Term& /*set*/, const TermScope& /*scope*/, SetMembers& out) override {
    out.ids = everyone_;
    out.lanes.assign(everyone_.size(), kAllLanes);
  }
  void candidates(const Term& /*set*/, std::vector<int>& out) override { out = everyone_; }

 private:
  static constexpr size_t kRows = 256;
  std::vector<Numbers> table_{kRows};
  std::vector<int> everyone_;
  size_t now_ = 0;
};

std::shared_ptr<const Formula> noise_formula(const std::string& text) {
  const auto source = std::make_shared<const Source>(Source{"bench", text});
  return parse_properties({&source, 1}, NoiseVocabulary()).front().formula;
}

void observe_noise(benchmark::State& timer, const std::string& text, int64_t people) {
  NoiseState state(people);
  Monitor monitor(noise_formula(text), {0.05, std::nullopt});
  for ([[maybe_unused]] auto _ : timer) {
    monitor.undecided() == 0 ? monitor.start(state, kAllLanes) : monitor.observe(state);
    state.advance();
  }
  timer.SetItemsProcessed(timer.iterations() * people);
}

// Each {0} in `pattern` is a window's length in steps.
void monitor_window(benchmark::State& timer, const char* pattern) {
  observe_noise(timer, fmt::format(fmt::runtime(pattern), timer.range(0)), 1);
}
BENCHMARK_CAPTURE(monitor_window, always, "G<=#{0} a < 2")->Arg(100)->Arg(10000)->Arg(1000000);
BENCHMARK_CAPTURE(monitor_window, until, "a < 2 U<=#{0} b > 2")->Arg(100)->Arg(10000)->Arg(1000000);
BENCHMARK_CAPTURE(monitor_window, response, "G<=1e6 (a > 0.5 => F<=#{0} b > 0.8)")->Arg(100)->Arg(10000)->Arg(1000000);
BENCHMARK_CAPTURE(monitor_window, nested_until, "G<=1e6 (a < 2 U[#5,#{0}] b > 0.8)")
    ->Arg(100)
    ->Arg(10000)
    ->Arg(1000000);
BENCHMARK_CAPTURE(monitor_window, past, "G[10,1e6] (a > 0.5 => once<=#{0} b > 0.8)")->Arg(100)->Arg(10000);

// Here an item is one person at one state.
void monitor_crowd(benchmark::State& timer, const char* text) { observe_noise(timer, text, timer.range(0)); }
BENCHMARK_CAPTURE(monitor_crowd, invariant, "G<=5 forall p in everyone: level(p) < 2")->Arg(20)->Arg(200)->Arg(20000);
BENCHMARK_CAPTURE(monitor_crowd, each_eventually, "forall p in everyone: F<=40 level(p) > 2")
    ->Arg(20)
    ->Arg(200)
    ->Arg(20000);

std::string conjunction_of(int64_t clauses) {
  std::string text = "true";
  for (int64_t k = 0; k < clauses; ++k) text += fmt::format(" & (G<=60 (a > 0.5 => F<={} b > 0.5))", 2 + k % 10);
  return text;
}

void monitor_clauses(benchmark::State& timer) { observe_noise(timer, conjunction_of(timer.range(0)), 1); }
BENCHMARK(monitor_clauses)->Arg(1)->Arg(10)->Arg(100);

void monitor_depth(benchmark::State& timer) {
  std::string text = "b > 0.5";
  for (int64_t level = 0; level < timer.range(0); ++level)
    text = fmt::format("a > 0.9 | ({}<=1 ({}))", "FG"[level % 2], text);
  observe_noise(timer, fmt::format("G<=60 ({})", text), 1);
}
BENCHMARK(monitor_depth)->Arg(1)->Arg(4)->Arg(16);

void parse_clauses(benchmark::State& timer) {
  const std::string text = conjunction_of(timer.range(0));
  for ([[maybe_unused]] auto _ : timer) benchmark::DoNotOptimize(noise_formula(text));
  timer.SetBytesProcessed(timer.iterations() * std::ssize(text));
}
BENCHMARK(parse_clauses)->Arg(1)->Arg(100)->Arg(10000);

// Collects runs of the given length, and evaluates every lane.
void trace_runs(benchmark::State& timer, const char* text) {
  NoiseState state(20);
  OfflineMonitor trace(noise_formula(text), {kLanes, 0.05, std::nullopt});
  for ([[maybe_unused]] auto _ : timer) {
    trace.clear();
    for (int64_t k = 0; k < timer.range(0); ++k, state.advance()) trace.append(state, time_of_state(k, 0.05));
    for (size_t lane = 0; lane < kLanes; ++lane) benchmark::DoNotOptimize(trace.evaluate(lane));
  }
  timer.SetItemsProcessed(timer.iterations() * timer.range(0));
}
BENCHMARK_CAPTURE(trace_runs, invariant, "G forall p in everyone: level(p) < 2")->Arg(100)->Arg(10000);
BENCHMARK_CAPTURE(trace_runs, response, "G (a > 0.5 => F<=60 b > 0.8)")->Arg(100)->Arg(10000);

}  // namespace
}  // namespace crowdcheck::logic
