// The stopping rule whose number of runs is fixed in advance, by the user or from the accuracy.
#pragma once

#include <string>

#include "checker/statistics/stopping_rule.h"

namespace crowdcheck::checker {

// Returns Okamoto's bound, ceil(ln(2 / alpha) / (2 epsilon^2)). After so many runs, the fraction of successes is off by
// more than epsilon with a probability of at most alpha. Throws Error if that is more than kMaxRuns.
uint64_t okamoto_sample_size(double epsilon, double alpha);

// Returns the fewest runs after which the Clopper-Pearson interval is at most 2 epsilon wide, whatever they show.
// Throws as okamoto_sample_size() does.
uint64_t clopper_pearson_sample_size(double epsilon, double alpha);

// Concludes with the Clopper-Pearson interval. A threshold holds if all of the interval satisfies it, and fails if none
// does. Each end misses with a probability of at most alpha / 2. For the end on which "holds" rests, it is also at most
// beta.
class FixedSampleRule final : public StoppingRule {
 public:
  FixedSampleRule(std::string name, uint64_t runs, std::optional<logic::Threshold> threshold, const Accuracy& accuracy);

  [[nodiscard]] std::string_view name() const override { return name_; }
  [[nodiscard]] bool is_done(Tally tally) const override { return tally.runs >= runs_; }
  [[nodiscard]] Conclusion conclude(Tally tally) const override;
  [[nodiscard]] uint64_t max_runs() const override { return runs_; }
  [[nodiscard]] double progress(Tally tally) const override;

 private:
  std::string name_;
  uint64_t runs_;
  std::optional<logic::Threshold> threshold_;
  double tail_probability_;
  double holds_tail_probability_;
};

}  // namespace crowdcheck::checker
