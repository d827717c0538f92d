#include "models/prediction/calibration.h"

#include <algorithm>
#include <cmath>

namespace crowdcheck {
namespace {

std::optional<double> share_of_weight(double part, double whole) {
  return whole > 0 ? std::optional(part / whole) : std::nullopt;
}

void add_bin(Reliability::Bin& sum, const Reliability::Bin& bin, double weight) {
  sum.forecasts += bin.forecasts;
  sum.weight += weight * bin.weight;
  sum.stated += weight * bin.stated;
  sum.happened += weight * bin.happened;
}

}  // namespace

void Reliability::add(double probability, bool happened) {
  const double outcome = happened ? 1 : 0;
  add_bin(bins_[std::min(static_cast<size_t>(probability * kBins), kBins - 1)], {1, 1, probability, outcome}, 1);
  squared_errors_ += (probability - outcome) * (probability - outcome);
  if (probability > kDoubt && probability < 1 - kDoubt) return;
  ++sure_forecasts_;
  ++sure_weight_;
  if (happened != (probability > 0.5)) ++wrong_weight_;
}

void Reliability::add(const Reliability& other, double weight) {
  for (size_t k = 0; k < kBins; ++k) add_bin(bins_[k], other.bins_[k], weight);
  squared_errors_ += weight * other.squared_errors_;
  sure_forecasts_ += other.sure_forecasts_;
  sure_weight_ += weight * other.sure_weight_;
  wrong_weight_ += weight * other.wrong_weight_;
}

Reliability::Bin Reliability::total() const {
  Bin sum;
  for (const Bin& bin : bins_) add_bin(sum, bin, 1);
  return sum;
}

std::optional<double> Reliability::base_rate() const { return share_of_weight(total().happened, total().weight); }

std::optional<double> Reliability::brier_score() const { return share_of_weight(squared_errors_, total().weight); }

std::optional<double> Reliability::brier_skill() const {
  const double rate = base_rate().value_or(0);
  const std::optional<double> ratio = share_of_weight(squared_errors_, total().weight * rate * (1 - rate));
  return ratio ? std::optional(1 - *ratio) : std::nullopt;
}

std::optional<double> Reliability::calibration_error() const {
  double gaps = 0;
  for (const Bin& bin : bins_) gaps += std::fabs(bin.stated - bin.happened);
  return share_of_weight(gaps, total().weight);
}

std::optional<double> Reliability::sure_and_wrong() const { return share_of_weight(wrong_weight_, sure_weight_); }

}  // namespace crowdcheck
