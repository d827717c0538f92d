// The one interface between the checker and anything that can say what happens next.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "base/error.h"
#include "base/run_numbers.h"
#include "logic/state.h"
#include "logic/vocabulary.h"

namespace crowdcheck {

// kLanes runs that advance together. One thread uses a batch at a time, and starts it again and again.
//
// A run depends on the model, the seed and its number alone: not on its lane, the other lanes, `last_state`, what
// was observed, or what the batch did before. That is what makes results reproducible and runs replayable.
class Batch {
 public:
  virtual ~Batch() = default;

  // Puts run runs[k], at state 0, into each lane k of `lanes`. It will not be advanced past `last_state`.
  virtual void start(uint64_t seed, const RunNumbers& runs, LaneMask lanes, int64_t last_state) = 0;

  // Moves to the next state. Lanes outside `lanes` are no longer wanted, and hold anything from here on.
  virtual void advance(LaneMask lanes) = 0;

  // From the next step on, `lane` draws the random numbers of another run. What it has drawn already stays. With this,
  // a state is cloned by simulating up to it again. Only splitting needs it.
  virtual void branch(size_t /*lane*/, uint64_t /*seed*/, uint64_t /*run*/) {
    throw Error("this model cannot branch a run, which --method splitting needs");
  }

  // The current state. The reference stays valid for the life of the batch.
  virtual logic::State& state() = 0;

  // The work done on one lane since start(): the agents present at each step taken, summed.
  [[nodiscard]] virtual uint64_t agent_steps(size_t lane) const = 0;
};

// Immutable, and used by all threads at once. It outlives its batches.
class Model {
 public:
  virtual ~Model() = default;

  [[nodiscard]] virtual const logic::Vocabulary& vocabulary() const = 0;

  // Seconds between states.
  [[nodiscard]] virtual double step() const = 0;

  // Where unbounded operators end, in seconds.
  [[nodiscard]] virtual std::optional<double> duration() const = 0;

  [[nodiscard]] virtual std::unique_ptr<Batch> make_batch() const = 0;
};

}  // namespace crowdcheck
