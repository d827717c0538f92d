// The distributions that intervals are computed from. They are defined in binomial_intervals.cc, so that only one file
// includes Boost.Math.
#pragma once

#include "checker/statistics/binomial_intervals.h"

namespace crowdcheck::checker {

// These return the probability of at least, and of at most, tally.successes in tally.runs runs that each succeed with
// probability p.
double binomial_upper_tail(Tally tally, double p);
double binomial_lower_tail(Tally tally, double p);

// Returns the value that Student's t exceeds in magnitude with probability alpha.
double student_critical_value(double degrees, double alpha);

// Tests whether a probability is in confidence_sequence(tally, alpha), without finding the interval's ends.
class MixtureLikelihoodTest {
 public:
  MixtureLikelihoodTest(Tally tally, double alpha);

  bool operator()(double p) const { return log_margin(p) >= 0; }

  // Returns the log-likelihood of p, less the lowest log-likelihood that is in the interval.
  [[nodiscard]] double log_margin(double p) const;

 private:
  double successes_;
  double failures_;
  double min_log_likelihood_;
};

}  // namespace crowdcheck::checker
