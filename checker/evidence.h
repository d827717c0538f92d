// What the runs so far have shown. Results follow from it alone, so a check can be taken up again from a copy.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/lineage.h"
#include "checker/intervals.h"

namespace crowdcheck::checker {

// One whole pass of multilevel splitting.
struct Repetition {
  double probability = 0;  // An unbiased estimate of that of the rare outcome.
  uint64_t runs = 0;       // Particles and their clones.
  uint64_t agent_steps = 0;
  uint64_t touched_undefined = 0;
  std::optional<Lineage> witness;  // Of the rare outcome.

  friend bool operator==(const Repetition&, const Repetition&) = default;
};

// Of one property.
struct Evidence {
  Tally tally;                             // Of runs 0 to tally.runs - 1. A measure has no successes.
  std::optional<uint64_t> witness;         // As in Result.
  std::optional<uint64_t> counterexample;  //
  uint64_t touched_undefined = 0;

  // Of a comparison: the runs that satisfy the second formula, and those that satisfy both.
  uint64_t other_successes = 0;
  uint64_t joint_successes = 0;

  std::vector<double> values;           // Of a measure, by run. Infinite where it is censored; never NaN.
  std::vector<Repetition> repetitions;  // Of splitting, which leaves the rest empty.

  friend bool operator==(const Evidence&, const Evidence&) = default;
};

struct Snapshot {
  std::vector<Evidence> properties;
  uint64_t agent_steps = 0;  // Without those of the repetitions.

  friend bool operator==(const Snapshot&, const Snapshot&) = default;
};

}  // namespace crowdcheck::checker
