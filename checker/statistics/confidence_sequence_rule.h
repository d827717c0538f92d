// The stopping rule of `--method sequential`. It uses a confidence sequence, which stays valid wherever it is stopped.
#pragma once

#include "checker/statistics/stopping_rule.h"

namespace crowdcheck::checker {

// Stops once the interval is at most 2 epsilon wide, or excludes the threshold. If it then still contains the
// threshold, the verdict is undecided. Either wrong verdict needs the interval to miss, so with a threshold its
// probability of missing is the lesser of alpha and beta.
class ConfidenceSequenceRule final : public StoppingRule {
 public:
  ConfidenceSequenceRule(std::optional<logic::Threshold> threshold, const Accuracy& accuracy);

  [[nodiscard]] std::string_view name() const override { return "sequential"; }
  [[nodiscard]] bool is_done(Tally tally) const override;
  [[nodiscard]] Conclusion conclude(Tally tally) const override;
  [[nodiscard]] uint64_t max_runs() const override { return UINT64_MAX; }
  [[nodiscard]] double progress(Tally tally) const override;

 private:
  [[nodiscard]] bool is_certainly_unfinished(Tally tally) const;

  std::optional<logic::Threshold> threshold_;
  double risk_;
  double target_width_;
};

}  // namespace crowdcheck::checker
