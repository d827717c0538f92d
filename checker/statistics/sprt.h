// Wald's sequential probability ratio test.
#pragma once

#include "checker/statistics/stopping_rule.h"

namespace crowdcheck::checker {

// Returns a tenth of the distance from theta to the nearer of 0 and 1, and at most 0.01. For a theta of 0 or 1 it
// returns 0.001.
double default_indifference(double theta);

// Tests two probabilities against each other: `good`, one indifference to the satisfying side of the threshold, and
// `bad`, one to the other side, both kept within [0, 1]. After s successes and f failures the likelihood ratio is
//
//     L = (bad / good)^s ((1 - bad) / (1 - good))^f.
//
// The property fails at L >= 1 / alpha and holds at L <= beta. These limits bound the two errors strictly, which
// Wald's (1 - beta) / alpha and beta / (1 - alpha) do not. P>=1 needs no case of its own: `good` is 1, so one failure
// makes L infinite.
class Sprt final : public StoppingRule {
 public:
  // Throws Error if the indifference is so small that no verdict is within kMaxRuns.
  Sprt(logic::Threshold threshold, double indifference, const Accuracy& accuracy);

  [[nodiscard]] std::string_view name() const override { return "sprt"; }
  [[nodiscard]] bool is_done(Tally tally) const override;
  [[nodiscard]] Conclusion conclude(Tally tally) const override;
  [[nodiscard]] uint64_t max_runs() const override { return UINT64_MAX; }
  [[nodiscard]] double progress(Tally tally) const override;

 private:
  [[nodiscard]] double log_ratio(Tally tally) const;

  double alpha_;
  double log_fails_boundary_;
  double log_holds_boundary_;
  double log_per_success_ = 0;
  double log_per_failure_ = 0;
  Claim claim_if_holds_;
  Claim claim_if_fails_;
};

}  // namespace crowdcheck::checker
