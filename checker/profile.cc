// Measures where the time of a check goes, with a model that wraps the real one and reads the clock round each call.

#include <algorithm>
#include <array>
#include <utility>

#include "checker/runner.h"
#include "checker/throughput.h"

namespace crowdcheck::checker {
namespace {

struct Meter {
  double seconds = 0;
  double calls = 0;

  template <typename Work>
  void time(Work work) {
    const double before = steady_seconds();
    work();
    seconds += steady_seconds() - before;
    ++calls;
  }
};

struct Meters {
  Meter simulation;
  Meter observables;
};

// Returns the time that a timer measures for an empty call. A timed call costs this once inside its measured time, and
// once outside.
double clock_reading_seconds() {
  std::array<Meter, 9> trials;
  for (Meter& trial : trials) {
    while (trial.calls < 200) trial.time([] {});
  }
  std::ranges::sort(trials, {}, &Meter::seconds);
  const Meter& median = trials[trials.size() / 2];
  return median.seconds / median.calls;
}

class MeteredBatch final : public Batch, public logic::State {
 public:
  MeteredBatch(std::unique_ptr<Batch> batch, Meters& meters) : batch_(std::move(batch)), meters_(meters) {}

  void start(uint64_t seed, const RunNumbers& runs, LaneMask lanes, int64_t last_state) override {
    meters_.simulation.time([&] { batch_->start(seed, runs, lanes, last_state); });
    states_ = 1;
  }
  void advance(LaneMask lanes) override {
    meters_.simulation.time([&] { batch_->advance(lanes); });
    ++states_;
  }
  logic::State& state() override { return *this; }

  // The work is counted in states, so that each outcome tells how many its monitor needed.
  [[nodiscard]] uint64_t agent_steps(size_t /*lane*/) const override { return states_; }

  void numbers(const logic::Term& term, const logic::Scope& scope, std::span<Numbers> out) override {
    meters_.observables.time([&] { batch_->state().numbers(term, scope, out); });
  }
  void truths(const logic::Term& term, const logic::Scope& scope, std::span<LaneMask> out) override {
    meters_.observables.time([&] { batch_->state().truths(term, scope, out); });
  }
  void members(const logic::Term& set, const logic::Scope& scope, logic::Members& out) override {
    meters_.observables.time([&] { batch_->state().members(set, scope, out); });
  }
  void candidates(const logic::Term& set, std::vector<int>& out) override {
    meters_.observables.time([&] { batch_->state().candidates(set, out); });
  }

 private:
  std::unique_ptr<Batch> batch_;
  Meters& meters_;
  uint64_t states_ = 0;
};

class MeteredModel final : public Model {
 public:
  MeteredModel(const Model& model, Meters& meters) : model_(model), meters_(meters) {}

  [[nodiscard]] const logic::Vocabulary& vocabulary() const override { return model_.vocabulary(); }
  [[nodiscard]] double step() const override { return model_.step(); }
  [[nodiscard]] std::optional<double> duration() const override { return model_.duration(); }
  [[nodiscard]] std::unique_ptr<Batch> make_batch() const override {
    return std::make_unique<MeteredBatch>(model_.make_batch(), meters_);
  }

 private:
  const Model& model_;
  Meters& meters_;
};

void share_out(const Meters& meters, double seconds, Profile& profile) {
  const double reading = clock_reading_seconds();
  const auto net = [&](const Meter& meter) { return std::max(meter.seconds - meter.calls * reading, 0.0); };
  const double simulation = net(meters.simulation);
  const double observables = net(meters.observables);
  const double clock = 2 * reading * (meters.simulation.calls + meters.observables.calls);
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
  std::vector<Judge> judges;
  Demand demand(properties.size(), options.interrupt);
  for (size_t p = 0; p < properties.size(); ++p) {
    judges.emplace_back(properties[p], model, model);
    demand.set_end(p, UINT64_MAX);
  }
  Meters meters;
  const MeteredModel metered(model, meters);
  Runner runner(metered, nullptr, std::move(judges), options.seed);

  Profile profile;
  Block block;
  const double start = steady_seconds();
  do {
    block.first_run = profile.runs;
    block.batches = std::clamp<uint64_t>(profile.runs / (4 * kLanes), 1, runner.paying_blocks().ample);
    runner.run(block, demand);
    if (demand.halted()) return std::nullopt;
    for (const Outcome& outcome : block.outcomes) {
      for (const uint64_t states : outcome.agent_steps) profile.monitor_steps += states;
    }
    profile.runs = block.end();
  } while (steady_seconds() - start < seconds);
  share_out(meters, steady_seconds() - start, profile);
  return profile;
}

}  // namespace crowdcheck::checker
