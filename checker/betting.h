// Bounds on the mean of values between 0 and 1, by betting (Waudby-Smith and Ramdas 2024).
//
// To refute that the mean is at most m, stake a share c of a capital of 1 on each value x, at odds that are fair for m:
//
//     K(m) = mean over c of  product over x of (1 - c + c x / m).
//
// If the mean is at most m this is a supermartingale, which by Ville's inequality ever reaches 1 / alpha with a chance
// of at most alpha. The shares halve from 0.9 down, so one is always near the best, whatever the variance and the
// number of runs. K does not depend on the order of the values, and falls as m rises.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "checker/intervals.h"

namespace crowdcheck::checker {

struct Weighted {
  double value = 0;
  double weight = 0;  // How many runs had it.
};

inline constexpr size_t kStakes = 18;
using PerStake = std::array<double, kStakes>;

// The logarithm of what one value multiplies each capital by.
PerStake log_payoffs(double value, double mean);

// The logarithm of K, from those of the capitals.
double log_mixture(const PerStake& log_capitals);

// Valid however sampling was stopped. The mean ever lies below it with a chance of at most `miss_below`, and above it
// with a chance of at most `miss_above`.
Interval betting_interval(std::span<const Weighted> values, double miss_below, double miss_above);

// Shares each value between the two nearest points of a grid, keeping the mean, so that an interval takes the same
// time for any number of runs. Payoffs have a concave logarithm, so this can only lower K and widen the interval.
std::vector<Weighted> condense(std::span<const double> values);

}  // namespace crowdcheck::checker
