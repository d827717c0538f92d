// Evaluates a formula, or a part of one, as a signal over time, from the stored samples of its leaves.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "logic/formula.h"
#include "logic/monitor/leaf_sampler.h"
#include "logic/offline/piecewise_signal.h"
#include "logic/offline/timeline.h"

namespace crowdcheck::logic {

// The samples of one leaf at the first `states` states. The masks are laid out as [state][instance].
struct SampleColumn {
  int64_t states = 0;
  std::vector<LaneMask> holds;
  std::vector<LaneMask> undefined;
  std::vector<double> margins;  // [state][instance][lane]; empty for a membership.
};

struct CollectedSamples {
  const Formula& formula;
  const LeafSampler& sampler;
  const Timeline& timeline;
  std::span<const SampleColumn> columns;  // One for each part.
  size_t lanes = 1;
};

struct RootValue {
  RobustTruth value;                       // The value in the lane that was asked for.
  std::optional<int64_t> first_undefined;  // The first state at which a part that is not guarded was undefined.
};

// Evaluates the formula at state 0 in one lane, as if only the first `known_states` states were known.
RootValue evaluate_offline(const CollectedSamples& collected, size_t lane, int64_t known_states);

struct PartSignal {
  PiecewiseSignal signal;
  std::optional<int64_t> first_undefined;  // As in RootValue.
};

// Evaluates one instance of a part over a range of states. A part that is under no quantifier has only instance 0.
PartSignal evaluate_part(const CollectedSamples& collected, size_t lane, size_t part, StateRange range,
                         size_t instance = 0);

}  // namespace crowdcheck::logic
