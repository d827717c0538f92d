#include "models/prediction/scoring/reliability.h"

#include <algorithm>
#include <cmath>

namespace crowdcheck {
namespace {

std::optional<double> ratio_if_defined(double part, double whole) {
  return whole > 0 ? std::optional(part / whole) : std::nullopt;
}

void add_bin(Reliability::ProbabilityBin& sum, const Reliability::ProbabilityBin& bin, double weight) {
  sum.forecasts += bin.forecasts;
  sum.weight += weight * bin.weight;
  sum.probability_sum += weight * bin.probability_sum;
  sum.outcome_sum += weight * bin.outcome_sum;
}

}  // namespace

void Reliability::add(double probability, bool happened) {
  const double outcome = happened ? 1 : 0;
  add_bin(bins_[std::min(static_cast<size_t>(probability * kBins), kBins - 1)], {1, 1, probability, outcome}, 1);
  squared_errors_ += (probability - outcome) * (probability - outcome);
  if (probability > kSureMargin && probability < 1 - kSureMargin) return;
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

Reliability::ProbabilityBin Reliability::total() const {
  ProbabilityBin sum;
  for (const ProbabilityBin& bin : bins_) add_bin(sum, bin, 1);
  return sum;
}

std::optional<double> Reliability::base_rate() const { return ratio_if_defined(total().outcome_sum, total().weight); }

std::optional<double> Reliability::brier_score() const { return ratio_if_defined(squared_errors_, total().weight); }

std::optional<double> Reliability::brier_skill() const {
  const double rate = base_rate().value_or(0);
  const std::optional<double> ratio = ratio_if_defined(squared_errors_, total().weight * rate * (1 - rate));
  return ratio ? std::optional(1 - *ratio) : std::nullopt;
}

std::optional<double> Reliability::calibration_error() const {
  double gaps = 0;
  for (const ProbabilityBin& bin : bins_) gaps += std::fabs(bin.probability_sum - bin.outcome_sum);
  return ratio_if_defined(gaps, total().weight);
}

std::optional<double> Reliability::wrong_share_of_sure() const { return ratio_if_defined(wrong_weight_, sure_weight_); }

}  // namespace crowdcheck
