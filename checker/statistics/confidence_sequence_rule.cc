#include "checker/statistics/confidence_sequence_rule.h"

#include <algorithm>
#include <cmath>

#include "checker/statistics/distributions.h"

namespace crowdcheck::checker {

ConfidenceSequenceRule::ConfidenceSequenceRule(std::optional<logic::Threshold> threshold, const Accuracy& accuracy)
    : threshold_(threshold),
      risk_(threshold ? std::min(accuracy.alpha, accuracy.beta) : accuracy.alpha),
      target_width_(2 * accuracy.epsilon) {}

// Finding the interval's ends takes hundreds of logarithms. This test takes a few, and is enough for all but the last
// runs.
bool ConfidenceSequenceRule::is_certainly_unfinished(Tally tally) const {
  const MixtureLikelihoodTest plausible(tally, risk_);
  if (threshold_ && !plausible(threshold_->probability)) return false;
  // These two probabilities of the rarer outcome are the target width apart and about equally likely (exactly so for a
  // Poisson count). If the interval contains both, it is still too wide.
  const uint64_t rarer = std::min(tally.successes, tally.failures());
  const double near =
      rarer == 0
          ? 0
          : target_width_ / std::expm1(target_width_ * static_cast<double>(tally.runs) / static_cast<double>(rarer));
  const double far = near + target_width_;
  if (far >= 1) return false;
  return rarer == tally.successes ? plausible(near) && plausible(far) : plausible(1 - near) && plausible(1 - far);
}

bool ConfidenceSequenceRule::is_done(Tally tally) const {
  if (tally.runs == 0 || is_certainly_unfinished(tally)) return false;
  const Conclusion conclusion = conclude(tally);
  return conclusion.claim || conclusion.interval.high - conclusion.interval.low <= target_width_;
}

Conclusion ConfidenceSequenceRule::conclude(Tally tally) const {
  const Interval interval = confidence_sequence(tally, risk_);
  if (!threshold_) return {interval, std::nullopt, std::nullopt};
  return conclude_from_interval(interval, *threshold_, risk_, risk_);
}

double ConfidenceSequenceRule::progress(Tally tally) const {
  if (tally.runs == 0) return 0;
  const Interval interval = confidence_sequence(tally, risk_);
  double narrowing = target_width_ / (interval.high - interval.low);
  if (threshold_) {
    const double estimate = static_cast<double>(tally.successes) / static_cast<double>(tally.runs);
    const double gap = threshold_->probability - estimate;
    const double reach = (gap > 0 ? interval.high : interval.low) - estimate;
    if (reach != 0) narrowing = std::max(narrowing, gap / reach);
  }
  return std::min(1.0, narrowing * narrowing);
}

}  // namespace crowdcheck::checker
