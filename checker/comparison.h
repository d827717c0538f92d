// The estimator for a comparison `P [ f ] >= P [ g ]`, within one model or between two.
#pragma once

#include "checker/inquiry.h"

namespace crowdcheck::checker {

// Throws Error as the constructor of PairedBettingTest does.
std::unique_ptr<Inquiry> make_comparison_inquiry(const logic::Comparison& comparison, const Accuracy& accuracy);

}  // namespace crowdcheck::checker
