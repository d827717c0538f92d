// Whether stated probabilities come true.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

namespace crowdcheck {

// Forecasts of events that then happened or did not. A figure is absent if there is nothing to take it from.
class Reliability {
 public:
  static constexpr size_t kBins = 10;     // Of equal width. The last one includes 1.
  static constexpr double kDoubt = 0.02;  // A forecast this close to 0 or 1 is sure.

  struct Bin {
    uint64_t forecasts = 0;
    double weight = 0;
    double stated = 0;  // Both are weighted sums.
    double happened = 0;
  };

  void add(double probability, bool happened);

  // Each of the other's forecasts then counts `weight` times as much as it did there.
  void add(const Reliability& other, double weight = 1);

  [[nodiscard]] const std::array<Bin, kBins>& bins() const { return bins_; }
  [[nodiscard]] uint64_t forecasts() const { return total().forecasts; }
  [[nodiscard]] uint64_t sure_forecasts() const { return sure_forecasts_; }

  [[nodiscard]] std::optional<double> base_rate() const;
  [[nodiscard]] std::optional<double> brier_score() const;  // The mean squared error.
  [[nodiscard]] std::optional<double> brier_skill() const;  // 1 is perfect, and 0 is as good as the base rate.
  // The gap between what was stated and what happened, averaged over the bins by their weights.
  [[nodiscard]] std::optional<double> calibration_error() const;
  [[nodiscard]] std::optional<double> sure_and_wrong() const;  // As a share of the sure forecasts.

 private:
  [[nodiscard]] Bin total() const;

  std::array<Bin, kBins> bins_;
  double squared_errors_ = 0;
  uint64_t sure_forecasts_ = 0;
  double sure_weight_ = 0;
  double wrong_weight_ = 0;
};

}  // namespace crowdcheck
