// Measures the calibration of probability forecasts: whether events happen as often as was stated.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

namespace crowdcheck {

// Accumulates forecasts of events and their outcomes. A statistic is absent if there are no forecasts to compute it
// from.
class Reliability {
 public:
  static constexpr size_t kBins = 10;          // The bins are of equal width, and the last one includes 1.
  static constexpr double kSureMargin = 0.02;  // A forecast this close to 0 or 1 counts as sure.

  struct ProbabilityBin {
    uint64_t forecasts = 0;
    double weight = 0;
    double probability_sum = 0;  // This and the next are weighted sums.
    double outcome_sum = 0;
  };

  void add(double probability, bool happened);

  // Merges another accumulator, with the weight of each of its forecasts multiplied by `weight`.
  void add(const Reliability& other, double weight = 1);

  [[nodiscard]] const std::array<ProbabilityBin, kBins>& bins() const { return bins_; }
  [[nodiscard]] uint64_t forecasts() const { return total().forecasts; }
  [[nodiscard]] uint64_t sure_forecasts() const { return sure_forecasts_; }

  [[nodiscard]] std::optional<double> base_rate() const;
  [[nodiscard]] std::optional<double> brier_score() const;  // The mean squared error.
  [[nodiscard]] std::optional<double> brier_skill() const;  // 1 is perfect, and 0 is as good as the base rate.
  // Returns the gap between the stated probability and the observed frequency, averaged over the bins by their weights.
  [[nodiscard]] std::optional<double> calibration_error() const;
  // The share of the sure forecasts that were wrong.
  [[nodiscard]] std::optional<double> wrong_share_of_sure() const;

 private:
  [[nodiscard]] ProbabilityBin total() const;

  std::array<ProbabilityBin, kBins> bins_;
  double squared_errors_ = 0;
  uint64_t sure_forecasts_ = 0;
  double sure_weight_ = 0;
  double wrong_weight_ = 0;
};

}  // namespace crowdcheck
