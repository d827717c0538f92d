// The distributions that intervals are made from. They are in intervals.cc, so that one file includes Boost.Math.
#pragma once

#include "checker/intervals.h"

namespace crowdcheck::checker {

// Of so many successes in so many runs, if each has the chance p.
double chance_of_at_least(Tally tally, double p);
double chance_of_at_most(Tally tally, double p);

// What Student's t exceeds in magnitude with a chance of alpha.
double student_limit(double degrees, double alpha);

// Whether a probability is in confidence_sequence(tally, alpha), without finding its ends.
class Plausibility {
 public:
  Plausibility(Tally tally, double alpha);

  bool operator()(double p) const { return slack(p) >= 0; }

  // The log-likelihood of p, less the lowest that is in the interval.
  [[nodiscard]] double slack(double p) const;

 private:
  double successes_;
  double failures_;
  double least_;
};

}  // namespace crowdcheck::checker
