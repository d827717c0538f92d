// The estimator for a comparison `P [ f ] >= P [ g ]`, within one model or between two.
#pragma once

#include "checker/statistics/query_estimator.h"

namespace crowdcheck::checker {

// Throws Error as the constructor of PairedBettingTest does.
std::unique_ptr<QueryEstimator> make_comparison_estimator(const logic::ProbabilityComparison& comparison,
                                                          const Accuracy& accuracy);

}  // namespace crowdcheck::checker
