// Measures where the time of a check goes, with a model that wraps the real one and reads the clock round each call.

#include <algorithm>
#include <array>
#include <utility>

#include "checker/scheduling/batch_runner.h"
#include "checker/throughput.h"

namespace crowdcheck::checker {
namespace {

struct CallTimer {
  double seconds = 0;
  double calls = 0;

  template <typename Callable>
  void time(Callable callable) {
    const double before = steady_seconds();
    callable();
    seconds += steady_seconds() - before;
    ++calls;
  }
};

struct ModelTimers {
  CallTimer simulation;
  CallTimer observables;
};

// Returns the time that a timer measures for an empty call. A timed call costs this once inside its measured time, and
// once outside.
double clock_reading_seconds() {
  std::array<CallTimer, 9> trials;
  for (CallTimer& trial : trials) {
    while (trial.calls < 200) trial.time([] {});
  }
  std::ranges::sort(trials, {}, &CallTimer::seconds);
  const CallTimer& median = trials[trials.size() / 2];
  return median.seconds / median.calls;
}

class TimedBatch final : public Batch, public logic::State {
 public:
  TimedBatch(std::unique_ptr<Batch> batch, ModelTimers& timers) : batch_(std::move(batch)), timers_(timers) {}

  void start(uint64_t seed, const RunNumbers& runs, LaneMask lanes, int64_t last_state) override {
    timers_.simulation.time([&] { batch_->start(seed, runs, lanes, last_state); });
    states_ = 1;
  }
  void advance(LaneMask lanes) override {
    timers_.simulation.time([&] { batch_->advance(lanes); });
    ++states_;
  }
  logic::State& state() override { return *this; }

  // The work is counted in states, so that each outcome tells how many its monitor needed.
  [[nodiscard]] uint64_t agent_steps(size_t /*lane*/) const override { return states_; }

  void numbers(const logic::Term& term, const logic::TermScope& scope, std::span<Numbers> out) override {
    timers_.observables.time([&] { batch_->state().numbers(term, scope, out); });
  }
  void truths(const logic::Term& term, const logic::TermScope& scope, std::span<LaneMask> out) override {
    timers_.observables.time([&] { batch_->state().truths(term, scope, out); });
  }
  void members(const logic::Term& set, const logic::TermScope& scope, logic::SetMembers& out) override {
    timers_.observables.time([&] { batch_->state().members(set, scope, out); });
  }
  void candidates(const logic::Term& set, std::vector<int>& out) override {
    timers_.observables.time([&] { batch_->state().candidates(set, out); });
  }

 private:
  std::unique_ptr<Batch> batch_;
  ModelTimers& timers_;
  uint64_t states_ = 0;
};

class TimedModel final : public Model {
 public:
  TimedModel(const Model& model, ModelTimers& timers) : model_(model), timers_(timers) {}

  [[nodiscard]] const logic::Vocabulary& vocabulary() const override { return model_.vocabulary(); }
  [[nodiscard]] double step() const override { return model_.step(); }
  [[nodiscard]] std::optional<double> duration() const override { return model_.duration(); }
  [[nodiscard]] std::unique_ptr<Batch> make_batch() const override {
    return std::make_unique<TimedBatch>(model_.make_batch(), timers_);
  }

 private:
  const Model& model_;
  ModelTimers& timers_;
};

void compute_time_shares(const ModelTimers& timers, double seconds, Profile& profile) {
  const double reading = clock_reading_seconds();
  const auto net = [&](const CallTimer& timer) { return std::max(timer.seconds - timer.calls * reading, 0.0); };
  const double simulation = net(timers.simulation);
  const double observables = net(timers.observables);
  const double clock = 2 * reading * (timers.simulation.calls + timers.observables.calls);
  const double monitors = std::max(seconds - clock - simulation - observables, 1e-9);
  const double total = simulation + observables + monitors;
  profile.simulation = simulation / total;
  profile.observables = observables / total;
  profile.monitors = monitors / total;
  profile.clock_share = clock / (clock + total);
}

}  // namespace

std::optional<Profile> measure_profile(const Model& model, std::span<const logic::Property> properties,
                                       const Options& options, double seconds) {
  std::vector<PropertyEvaluator> evaluators;
  RunDemand demand(properties.size(), options.interrupt);
  for (size_t p = 0; p < properties.size(); ++p) {
    evaluators.emplace_back(properties[p], model, model);
    demand.set_end(p, UINT64_MAX);
  }
  ModelTimers timers;
  const TimedModel timed_model(model, timers);
  BatchRunner runner(timed_model, nullptr, std::move(evaluators), options.seed);

  Profile profile;
  RunBlock block;
  const double start = steady_seconds();
  do {
    block.first_run = profile.runs;
    block.batches = std::clamp<uint64_t>(profile.runs / (4 * kLanes), 1, runner.compaction_block_sizes().max_batches);
    runner.run(block, demand);
    if (demand.halted()) return std::nullopt;
    for (const BatchOutcome& outcome : block.outcomes) {
      for (const uint64_t states : outcome.agent_steps) profile.monitor_steps += states;
    }
    profile.runs = block.end();
  } while (steady_seconds() - start < seconds);
  compute_time_shares(timers, steady_seconds() - start, profile);
  return profile;
}

}  // namespace crowdcheck::checker
