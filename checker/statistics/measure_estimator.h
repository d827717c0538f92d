// The estimator for the mean and the quantiles of a measure, `E=?` and `Q(q)=?`. It takes --runs runs, or else
// Okamoto's number. After that many, the whole empirical distribution function is within epsilon, by the inequality of
// Dvoretzky, Kiefer and Wolfowitz.
#pragma once

#include "checker/statistics/query_estimator.h"

namespace crowdcheck::checker {

// The runs are limited because every value is kept, in memory and in a checkpoint.
inline constexpr uint64_t kMaxStoredValues = 10'000'000;

// Throws Error if the query would take more runs than that, or if `timing` does not tell when the window of a `first`
// ends.
std::unique_ptr<QueryEstimator> make_measure_estimator(const logic::Property& property, const logic::Measure& measure,
                                                       const Accuracy& accuracy, const logic::StateTiming& timing);

}  // namespace crowdcheck::checker
