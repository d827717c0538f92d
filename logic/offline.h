// Evaluates a formula, or a part of one, as a signal over time, from the stored samples of its leaves.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "logic/formula.h"
#include "logic/piecewise.h"
#include "logic/sampler.h"
#include "logic/timeline.h"

namespace crowdcheck::logic {

// The samples of one leaf at the first `states` states. The masks are laid out as [state][instance].
struct Column {
  int64_t states = 0;
  std::vector<LaneMask> holds;
  std::vector<LaneMask> undefined;
  std::vector<double> margins;  // [state][instance][lane]; empty for a membership.
};

struct Collected {
  const Formula& formula;
  const Sampler& sampler;
  const Timeline& timeline;
  std::span<const Column> columns;  // One for each part.
  size_t lanes = 1;
};

struct Outcome {
  Degree value;                            // The value in the lane that was asked for.
  std::optional<int64_t> first_undefined;  // The first state at which a part that is not guarded was undefined.
};

// Evaluates the formula at state 0 in one lane, as if only the first `known_states` states were known.
Outcome evaluate_offline(const Collected& collected, size_t lane, int64_t seen);

struct Course {
  Signal signal;
  std::optional<int64_t> first_undefined;  // As in RootValue.
};

// Evaluates one instance of a part over a range of states. A part that is under no quantifier has only instance 0.
Course evaluate_part(const Collected& collected, size_t lane, size_t part, Range range, size_t instance = 0);

}  // namespace crowdcheck::logic
