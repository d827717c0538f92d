// Explains the verdict of a formula on a run: at which state and through which members it was decided, and what its
// subformulas did meanwhile.
//
// The search goes down from the root. Where one state or member is enough for a value, as for a true F or a false
// `forall`, it follows the earliest. Where the value needs all of them, it follows the last.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "logic/explain/formula_printer.h"
#include "logic/explain/state_explainer.h"
#include "logic/monitor/monitor.h"
#include "logic/offline/signal_evaluator.h"

namespace crowdcheck::logic {

// The state at which a verdict was decided, and its causes there.
struct DecisivePoint {
  bool holds = false;  // The verdict of the whole formula.
  int64_t state = 0;
  std::vector<BoundNode> causes;       // The non-temporal nodes to explain at that state.
  std::map<size_t, size_t> instances;  // For each family, the instance that led there.
};

struct Subformula {
  SignedNode signed_node;
  VariableBinding binding;
  int depth = 0;
  // Its truth at each state. It is empty for a non-temporal subformula, which a StateExplainer can evaluate.
  std::vector<std::optional<bool>> truth;
};

class VerdictExplainer {
 public:
  // The formula must outlive the explainer. Unknown states follow the last one at the time step of `timing`.
  VerdictExplainer(const Formula& formula, const StateTiming& timing, LaneMask lanes);

  // Adds the next state. `time` is in seconds from the first state, and must increase. Throws Error if the states take
  // too much memory.
  void append(State& state, double time);

  [[nodiscard]] const std::vector<double>& times() const { return times_; }

  // The result is absent if the formula's value depends on later states.
  [[nodiscard]] std::optional<DecisivePoint> decisive_point(size_t lane) const;

  // Lists the first `max_count` subformulas, each before its operands. Under a quantifier they are those of the member
  // that `instances` names, or else of its first member.
  [[nodiscard]] std::vector<Subformula> subformulas(size_t lane, const std::map<size_t, size_t>& instances,
                                                    size_t max_count) const;

 private:
  const Formula& formula_;
  StateTiming timing_;
  LaneMask lanes_;
  LeafSampler sampler_;
  std::vector<double> times_;
  std::vector<SampleColumn> columns_;
  size_t cells_ = 0;
};

}  // namespace crowdcheck::logic
