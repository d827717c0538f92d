// `E=?` and `Q(q)=?`. They take --runs, or else Okamoto's number, after which by the inequality of Dvoretzky, Kiefer
// and Wolfowitz the whole distribution function is within epsilon.
#pragma once

#include "checker/inquiry.h"

namespace crowdcheck::checker {

// Every value is kept, in memory and in a checkpoint.
inline constexpr uint64_t kMostValues = 10'000'000;

// Throws Error if it would take more runs than that, or if `timing` does not tell when the window of a `first` ends.
std::unique_ptr<Inquiry> make_measure_inquiry(const logic::Property& property, const logic::Measure& measure,
                                              const Accuracy& accuracy, const logic::Timing& timing);

}  // namespace crowdcheck::checker
