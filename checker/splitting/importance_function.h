// The automatic importance function (score) of splitting. It rates how likely a run is to reach the rare outcome, from
// the formula's robustness margin, the margin's trend and the time left.
//
// The margin alone is a poor score. It rates a run that is close but turning back, or close but out of time, above one
// that is farther and on its way. So the pilot runs are used to regress the margin at later states on the present
// margin and its last change. That gives each later state j a number z_j, by how many standard deviations the margin is
// expected to be positive then. The score is the highest z_j or, if the outcome takes every state, the lowest.
#pragma once

#include <cstdint>
#include <vector>

#include "base/lanes.h"
#include "logic/state_range.h"

namespace crowdcheck::checker {

// The margins of the pilot runs at every `stride`th state, which are called knots.
struct PilotMargins {
  int64_t stride = 1;
  std::vector<std::vector<double>> margins;  // [knot][run]
};

class ImportanceFunction {
 public:
  // `window` and `one_state_suffices` come from the logic::MarginMonitor.
  ImportanceFunction(const PilotMargins& table, logic::StateRange window, bool one_state_suffices);

  // Returns whether any regression could be fitted. If not, the score depends only on the time.
  [[nodiscard]] bool is_informative() const { return informative_; }

  [[nodiscard]] int64_t stride() const { return stride_; }

  // Returns the score at a knot, from the margins there and at the knot before. It is always finite.
  [[nodiscard]] Numbers score(size_t knot, const Numbers& margin, const Numbers& before) const;

  // z = offset + per_margin * margin + per_trend * trend
  struct MarginRegression {
    double offset = 0;
    double per_margin = 0;
    double per_trend = 0;
  };

 private:
  int64_t stride_;
  bool one_state_suffices_;
  bool informative_ = false;
  std::vector<std::vector<MarginRegression>> regressions_;  // For each knot, one for each later knot that it predicts.
};

}  // namespace crowdcheck::checker
