#include "checker/statistics/betting.h"

#include <algorithm>
#include <cmath>

#include "checker/statistics/bisection.h"

namespace crowdcheck::checker {
namespace {

constexpr double kMaxBetFraction = 0.9;

double betting_lower_end(std::span<const WeightedValue> values, double miss) {
  constexpr double kMinMean = 1e-100;  // This keeps the odds finite.
  const auto is_plausible = [&](double mean) {
    PerBet capitals{};
    for (const auto& [value, weight] : values) {
      const PerBet payoffs = log_payoffs(value, mean);
      for (size_t k = 0; k < kBetCount; ++k) capitals[k] += weight * payoffs[k];
    }
    return log_mixture(capitals) < -std::log(miss);
  };
  return is_plausible(kMinMean) ? 0 : bisect_boundary(1.0, kMinMean, is_plausible);
}

}  // namespace

PerBet log_payoffs(double value, double mean) {
  PerBet payoffs{};
  double gain = kMaxBetFraction * (value / mean - 1);
  for (double& payoff : payoffs) {
    payoff = std::log1p(gain);
    gain /= 2;
  }
  return payoffs;
}

double log_mixture(const PerBet& log_capitals) {
  const double most = std::ranges::max(log_capitals);
  double sum = 0;
  for (const double capital : log_capitals) sum += std::exp(capital - most);
  return most + std::log(sum / kBetCount);
}

Interval betting_interval(std::span<const WeightedValue> values, double miss_below, double miss_above) {
  std::vector<WeightedValue> mirrored;
  for (const auto& [value, weight] : values) mirrored.push_back({1 - value, weight});
  return {betting_lower_end(values, miss_below), 1 - betting_lower_end(mirrored, miss_above)};
}

std::vector<WeightedValue> bin_values(std::span<const double> values) {
  constexpr size_t kCells = 512;
  if (values.empty()) return {};
  const auto [low, high] = std::ranges::minmax(values);
  if (low == high) return {{low, static_cast<double>(values.size())}};
  std::vector<WeightedValue> grid(kCells + 1);
  for (size_t k = 0; k <= kCells; ++k) grid[k].value = std::lerp(low, high, static_cast<double>(k) / kCells);
  for (const double value : values) {
    const double place = (value - low) / (high - low) * kCells;
    const size_t cell = std::min(static_cast<size_t>(place), kCells - 1);
    const double upper_share = place - static_cast<double>(cell);
    grid[cell].weight += 1 - upper_share;
    grid[cell + 1].weight += upper_share;
  }
  std::erase_if(grid, [](const WeightedValue& point) { return point.weight == 0; });
  return grid;
}

}  // namespace crowdcheck::checker
