// Compares two probabilities on paired runs. A pair counts 1 if only the first formula holds, -1 if only the second
// does, and 0 otherwise; the mean of that is the difference D. The more the two agree, the fewer runs it takes.
#pragma once

#include "checker/betting.h"
#include "checker/stopping_rule.h"

namespace crowdcheck::checker {

struct Pairs {
  uint64_t runs = 0;
  uint64_t first_alone = 0;
  uint64_t second_alone = 0;

  [[nodiscard]] uint64_t alike() const { return runs - first_alone - second_alone; }
};

// A sequential test by betting (see checker/statistics/betting.h). For `>=` it places two bets. The comparison holds
// when the capital of the bet against D <= -indifference reaches 1 / beta, and fails when that of the bet against D >=
// indifference reaches 1 / alpha. If only one has reached its goal, it counts only when the estimate is on its side. If
// both have, D is taken to be 0. With --runs the interval decides instead, as in FixedSampleRule. The member functions
// mean the same as in StoppingRule.
class PairedTest {
 public:
  // Throws Error if the indifference is too small for the bets.
  PairedTest(logic::Relation relation, const Accuracy& accuracy);

  [[nodiscard]] std::string_view name() const { return runs_ ? "fixed" : "paired"; }
  [[nodiscard]] bool is_done(Pairs pairs) const;
  [[nodiscard]] uint64_t most_runs() const { return runs_.value_or(UINT64_MAX); }
  [[nodiscard]] double progress(Pairs pairs) const;

  // This may be called at any time. Until the test is done, the verdict is undecided.
  [[nodiscard]] Conclusion conclude(Pairs pairs) const;

  // Returns the verdict of conclude() without computing the interval. It is only for a test without --runs.
  [[nodiscard]] Verdict verdict(Pairs pairs) const;

 private:
  // Returns the logarithms of the capitals of the bets that support this verdict.
  [[nodiscard]] PerStake log_capitals(Pairs pairs, Verdict verdict) const;

  logic::Threshold threshold_;  // The comparison, as a threshold of 0 on D.
  std::optional<uint64_t> runs_;
  double alpha_;
  double beta_;
  double indifference_;
  double log_holds_at_;
  double log_fails_at_;
  PerStake if_won_;
  PerStake if_alike_;
  PerStake if_lost_;
};

}  // namespace crowdcheck::checker
