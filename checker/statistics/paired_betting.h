// Compares two probabilities on paired runs. A pair counts 1 if only the first formula holds, -1 if only the second
// does, and 0 otherwise; the mean of that is the difference D. The more the two agree, the fewer runs it takes.
#pragma once

#include "checker/statistics/betting.h"
#include "checker/statistics/stopping_rule.h"

namespace crowdcheck::checker {

struct PairCounts {
  uint64_t runs = 0;
  uint64_t only_first = 0;
  uint64_t only_second = 0;

  [[nodiscard]] uint64_t concordant() const { return runs - only_first - only_second; }
};

// A sequential test by betting (see checker/statistics/betting.h). For `>=` it places two bets. The comparison holds
// when the capital of the bet against D <= -indifference reaches 1 / beta, and it fails when the capital of the other
// bet, against D >= indifference, reaches 1 / alpha. If only one has reached its boundary, it counts only when the
// estimate is on its side. If both have, D is taken to be 0. With --runs the interval decides instead, as in
// FixedSampleRule. The member functions mean the same as in StoppingRule.
class PairedBettingTest {
 public:
  // Throws Error if the indifference is too small for the bets.
  PairedBettingTest(logic::Relation relation, const Accuracy& accuracy);

  [[nodiscard]] std::string_view name() const { return runs_ ? "fixed" : "paired"; }
  [[nodiscard]] bool is_done(PairCounts pairs) const;
  [[nodiscard]] uint64_t max_runs() const { return runs_.value_or(UINT64_MAX); }
  [[nodiscard]] double progress(PairCounts pairs) const;

  // This may be called at any time. Until the test is done, the verdict is undecided.
  [[nodiscard]] Conclusion conclude(PairCounts pairs) const;

  // Returns the verdict of conclude() without computing the interval. It is only for a test without --runs.
  [[nodiscard]] Verdict verdict(PairCounts pairs) const;

 private:
  // Returns the logarithms of the capitals of the bets that support this verdict.
  [[nodiscard]] PerBet log_capitals(PairCounts pairs, Verdict verdict) const;

  logic::Threshold threshold_;  // The comparison, as a threshold of 0 on D.
  std::optional<uint64_t> runs_;
  double alpha_;
  double beta_;
  double indifference_;
  double log_holds_boundary_;
  double log_fails_boundary_;
  PerBet log_payoffs_won_;
  PerBet log_payoffs_tied_;
  PerBet log_payoffs_lost_;
};

}  // namespace crowdcheck::checker
