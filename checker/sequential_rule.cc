#include "checker/sequential_rule.h"

#include <algorithm>
#include <cmath>

#include "checker/tails.h"

namespace crowdcheck::checker {

SequentialRule::SequentialRule(std::optional<logic::Threshold> threshold, const Accuracy& accuracy)
    : threshold_(threshold),
      risk_(threshold ? std::min(accuracy.alpha, accuracy.beta) : accuracy.alpha),
      width_(2 * accuracy.epsilon) {}

// Finding the interval's ends takes hundreds of logarithms. This test takes a few, and is enough for all but the last
// runs.
bool SequentialRule::is_plainly_unfinished(Tally tally) const {
  const Plausibility plausible(tally, risk_);
  if (threshold_ && !plausible(threshold_->probability)) return false;
  // These two probabilities of the rarer outcome are the target width apart and about equally likely (exactly so for a
  // Poisson count). If the interval contains both, it is still too wide.
  const uint64_t rarer = std::min(tally.successes, tally.failures());
  const double near =
      rarer == 0 ? 0 : width_ / std::expm1(width_ * static_cast<double>(tally.runs) / static_cast<double>(rarer));
  const double far = near + width_;
  if (far >= 1) return false;
  return rarer == tally.successes ? plausible(near) && plausible(far) : plausible(1 - near) && plausible(1 - far);
}

bool SequentialRule::is_done(Tally tally) const {
  if (tally.runs == 0 || is_plainly_unfinished(tally)) return false;
  const Conclusion conclusion = conclude(tally);
  return conclusion.claim || conclusion.interval.high - conclusion.interval.low <= width_;
}

Conclusion SequentialRule::conclude(Tally tally) const {
  const Interval interval = confidence_sequence(tally, risk_);
  if (!threshold_) return {interval, std::nullopt, std::nullopt};
  return verdict_of(interval, *threshold_, risk_, risk_);
}

double SequentialRule::progress(Tally tally) const {
  if (tally.runs == 0) return 0;
  const Interval interval = confidence_sequence(tally, risk_);
  double narrowing = width_ / (interval.high - interval.low);
  if (threshold_) {
    const double estimate = static_cast<double>(tally.successes) / static_cast<double>(tally.runs);
    const double gap = threshold_->probability - estimate;
    const double reach = (gap > 0 ? interval.high : interval.low) - estimate;
    if (reach != 0) narrowing = std::max(narrowing, gap / reach);
  }
  return std::min(1.0, narrowing * narrowing);
}

}  // namespace crowdcheck::checker
