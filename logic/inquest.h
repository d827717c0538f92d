// When, and through whom, a formula came to hold or fail in a run, and what its subformulas did meanwhile.
//
// The search goes down from the root. Where one state or member is enough for a value, as for a true F or a false
// `forall`, it follows the earliest. Where it takes all, it follows the last.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "logic/findings.h"
#include "logic/monitor.h"
#include "logic/offline.h"
#include "logic/spelling.h"

namespace crowdcheck::logic {

struct Turning {
  bool holds = false;  // The whole formula.
  int64_t state = 0;
  std::vector<BoundNode> causes;       // What to examine at that state. None of it is temporal.
  std::map<size_t, size_t> instances;  // By family: the one that led there.
};

struct Subformula {
  Phrase phrase;
  Binding binding;
  int depth = 0;
  std::vector<std::optional<bool>> truth;  // At each state. Left to an Examiner if the phrase is not temporal.
};

class Inquest {
 public:
  // The formula outlives it. Unknown states follow the last at `timing.step`.
  Inquest(const Formula& formula, const Timing& timing, LaneMask lanes);

  // `time` counts from the first state, and increases. Throws Error if that takes too much memory.
  void append(State& state, double time);

  [[nodiscard]] const std::vector<double>& times() const { return times_; }

  // Absent if the formula's value depends on later states.
  [[nodiscard]] std::optional<Turning> turning(size_t lane) const;

  // The first `most`, each before its operands. Under a quantifier they are those of the member in `instances`, if any.
  [[nodiscard]] std::vector<Subformula> subformulas(size_t lane, const std::map<size_t, size_t>& instances,
                                                    size_t most) const;

 private:
  const Formula& formula_;
  Timing timing_;
  LaneMask lanes_;
  Sampler sampler_;
  std::vector<double> times_;
  std::vector<Column> columns_;
  size_t cells_ = 0;
};

}  // namespace crowdcheck::logic
