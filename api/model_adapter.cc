#include "api/model_adapter.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "base/random.h"
#include "base/state_time.h"

namespace crowdcheck::v1 {
namespace {

RandomWords words_of(uint64_t bits) { return {static_cast<uint32_t>(bits), static_cast<uint32_t>(bits >> 32U)}; }
uint64_t bits_of(RandomWords words) { return words[0] | uint64_t{words[1]} << 32U; }

std::unique_ptr<Run> start_run(const Model& model, uint64_t seed, uint64_t run) {
  Random random(seed, run);
  std::unique_ptr<Run> started = model.start(random);
  if (!started) throw Error("the model's start() gave no run");
  return started;
}

// The vocabulary has no functions or sets, so the type checker lets no formula ask for one.
[[noreturn]] void not_a_value() { throw std::logic_error("this model has only numbers and truth values"); }

class AdapterBatch final : public Batch, logic::State {
 public:
  explicit AdapterBatch(const v1::Model& model) : model_(model) {}

  void start(uint64_t seed, const RunNumbers& runs, LaneMask lanes, int64_t /*last_state*/) override {
    wanted_ = lanes;
    steps_ = 0;
    for (const size_t lane : EachLane(lanes)) lanes_[lane] = {start_run(model_, seed, runs[lane]), seed, runs[lane]};
  }

  void advance(LaneMask lanes) override {
    wanted_ &= lanes;
    ++steps_;
    for (const size_t lane : EachLane(wanted_)) {
      Lane& one = lanes_[lane];
      Random random(one.seed, one.number, steps_);
      one.run->step(random);
    }
  }

  void branch(size_t lane, uint64_t seed, uint64_t run) override {
    lanes_[lane].seed = seed;
    lanes_[lane].number = run;
  }

  logic::State& state() override { return *this; }
  [[nodiscard]] uint64_t agent_steps(size_t /*lane*/) const override { return steps_; }

 private:
  struct Lane {
    std::unique_ptr<Run> run;
    uint64_t seed = 0;  // The lane draws the random numbers of the run with this seed and number.
    uint64_t number = 0;
  };

  void numbers(const logic::Term& term, const logic::TermScope& /*scope*/, std::span<Numbers> out) override {
    Numbers values = Numbers::all(0);
    for (const size_t lane : EachLane(wanted_)) values[lane] = lanes_[lane].run->number(static_cast<size_t>(term.id));
    std::ranges::fill(out, values);
  }

  void truths(const logic::Term& term, const logic::TermScope& /*scope*/, std::span<LaneMask> out) override {
    LaneMask values = 0;
    for (const size_t lane : EachLane(wanted_)) {
      if (lanes_[lane].run->truth(static_cast<size_t>(term.id))) values |= lane_bit(lane);
    }
    std::ranges::fill(out, values);
  }

  void members(const logic::Term& /*set*/, const logic::TermScope& /*scope*/, logic::SetMembers& /*out*/) override {
    not_a_value();
  }
  void candidates(const logic::Term& /*set*/, std::vector<int>& /*out*/) override { not_a_value(); }

  const v1::Model& model_;
  std::array<Lane, kLanes> lanes_;
  LaneMask wanted_ = 0;
  uint32_t steps_ = 0;
};

}  // namespace

Random::Random(uint64_t seed, uint64_t run, uint32_t step) : key_(bits_of(run_key(seed, run))), step_(step) {}

Random::result_type Random::operator()() { return bits_of(threefry({drawn_++, step_}, words_of(key_))); }

double Random::uniform() { return (static_cast<double>((*this)() >> 12U) + 0.5) * 0x1p-52; }

double Random::normal() { return normal_pair(words_of((*this)())).x; }

ModelAdapter::ModelAdapter(const v1::Model& model) : model_(model), signature_(model.signature()) {
  if (!std::isfinite(signature_.step) || signature_.step <= 0) {
    throw Error(fmt::format("the model's step must be a positive number of seconds, not {}", signature_.step));
  }
  if (const double seconds = signature_.duration.value_or(0); !std::isfinite(seconds) || seconds < 0) {
    throw Error(fmt::format("the model's duration must be 0 or more seconds, not {}", seconds));
  }
  add_names(signature_.numbers, logic::kNumber);
  add_names(signature_.truths, logic::kTruth);
}

void ModelAdapter::add_names(const std::vector<std::string>& names, logic::Sorts sort) {
  for (size_t index = 0; index < names.size(); ++index) {
    const std::string& name = names[index];
    if (name.empty() || name == "time") throw Error(fmt::format("a model cannot have a value named '{}'", name));
    if (std::ranges::count(entities_, name, &logic::Entity::name) > 0) {
      throw Error(fmt::format("the model has two values named '{}'", name));
    }
    entities_.push_back({name, sort, static_cast<int>(index), "signal"});
  }
}

std::unique_ptr<Batch> ModelAdapter::make_batch() const { return std::make_unique<AdapterBatch>(model_); }

logic::Entity ModelAdapter::resolve(const logic::Function& /*function*/, std::string_view /*label*/) const {
  not_a_value();
}

void replay(const Model& model, uint64_t seed, uint64_t run,
            const std::function<bool(double time, const Run& state)>& visit) {
  const double step = ModelAdapter(model).step();
  const std::unique_ptr<Run> state = start_run(model, seed, run);
  for (uint32_t steps = 0; visit(time_of_state(steps, step), *state);) {
    Random random(seed, run, ++steps);
    state->step(random);
  }
}

}  // namespace crowdcheck::v1
