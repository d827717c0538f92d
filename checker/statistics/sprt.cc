#include "checker/statistics/sprt.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace crowdcheck::checker {

double default_indifference(double theta) {
  const double room = std::min(theta, 1 - theta);
  return room > 0 ? std::min(room / 10, 0.01) : 0.001;
}

Sprt::Sprt(logic::Threshold threshold, double indifference, const Accuracy& accuracy)
    : alpha_(accuracy.alpha),
      log_fails_boundary_(-std::log(accuracy.alpha)),
      log_holds_boundary_(std::log(accuracy.beta)) {
  const logic::Threshold above = {logic::Relation::kAbove, std::max(threshold.probability - indifference, 0.0)};
  const logic::Threshold below = {logic::Relation::kBelow, std::min(threshold.probability + indifference, 1.0)};
  // Each verdict rules out the other's hypothesis and everything beyond it.
  claim_if_holds_ = {is_lower_bound(threshold) ? above : below, accuracy.beta};
  claim_if_fails_ = {is_lower_bound(threshold) ? below : above, accuracy.alpha};
  const double bad = claim_if_holds_.bound.probability;
  const double good = claim_if_fails_.bound.probability;
  log_per_success_ = std::log(bad) - std::log(good);
  log_per_failure_ = std::log1p(-bad) - std::log1p(-good);

  const double runs_to_fail = log_fails_boundary_ / std::max(log_per_success_, log_per_failure_);
  const double runs_to_hold = log_holds_boundary_ / std::min(log_per_success_, log_per_failure_);
  if (bad == good || std::max(std::abs(runs_to_fail), std::abs(runs_to_hold)) > static_cast<double>(kMaxRuns)) {
    throw Error(fmt::format("an indifference of {} round {} is too small: a verdict would take more than {} runs",
                            indifference, threshold.probability, kMaxRuns));
  }
  // A hypothesis of 0 or 1 is rejected only by a run that is impossible under it, so that verdict has no risk.
  if (bad == 0 || bad == 1) claim_if_holds_.risk = 0;
  if (good == 0 || good == 1) claim_if_fails_.risk = 0;
}

double Sprt::log_ratio(Tally tally) const {
  // One run's term may be infinite, and a count of zero times it must give zero and not NaN.
  const auto total = [](uint64_t count, double step) { return count == 0 ? 0 : static_cast<double>(count) * step; };
  return total(tally.successes, log_per_success_) + total(tally.failures(), log_per_failure_);
}

bool Sprt::is_done(Tally tally) const {
  const double ratio = log_ratio(tally);
  return ratio >= log_fails_boundary_ || ratio <= log_holds_boundary_;
}

Conclusion Sprt::conclude(Tally tally) const {
  const bool holds = log_ratio(tally) <= log_holds_boundary_;
  return {confidence_sequence(tally, alpha_), holds ? Verdict::kHolds : Verdict::kFails,
          holds ? claim_if_holds_ : claim_if_fails_};
}

double Sprt::progress(Tally tally) const {
  const double ratio = log_ratio(tally);
  return std::min(1.0, std::max(ratio / log_fails_boundary_, ratio / log_holds_boundary_));
}

}  // namespace crowdcheck::checker
