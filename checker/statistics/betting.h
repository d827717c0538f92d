// Bounds on the mean of values between 0 and 1, by betting (Waudby-Smith and Ramdas 2024).
//
// To refute that the mean is at most m, start with a capital of 1 and bet a fraction c of it on each value x, at odds
// that are fair for m. The capital is then
//
//     K(m) = mean over c of  product over x of (1 - c + c x / m).
//
// If the mean is at most m this is a supermartingale, which by Ville's inequality ever reaches 1 / alpha with a
// probability of at most alpha. The fractions c halve from 0.9 down, so one is always near the best, whatever the
// variance and the number of runs. K does not depend on the order of the values, and falls as m rises.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "checker/statistics/binomial_intervals.h"

namespace crowdcheck::checker {

struct WeightedValue {
  double value = 0;
  double weight = 0;  // The number of runs that had this value.
};

// The number of bets that K averages over, each with its own fraction c.
inline constexpr size_t kBetCount = 18;
using PerBet = std::array<double, kBetCount>;

// Returns, for each bet, the logarithm of the factor by which one value multiplies the capital.
PerBet log_payoffs(double value, double mean);

// Returns the logarithm of K, given the logarithm of each bet's capital.
double log_mixture(const PerBet& log_capitals);

// Returns an interval for the mean that is valid however sampling was stopped. The mean ever lies below it with a
// probability of at most `miss_below`, and above it with a probability of at most `miss_above`.
Interval betting_interval(std::span<const WeightedValue> values, double miss_below, double miss_above);

// Splits the weight of each value between the two nearest points of a grid, keeping the mean, so that an interval takes
// the same time for any number of runs. Payoffs have a concave logarithm, so this can only lower K and widen the
// interval.
std::vector<WeightedValue> bin_values(std::span<const double> values);

}  // namespace crowdcheck::checker
