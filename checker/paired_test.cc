#include "checker/paired_test.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace crowdcheck::checker {
namespace {

constexpr double kPairedIndifference = 0.01;
constexpr double kLeastPairedIndifference = 1e-5;  // Below this, even the smallest bet can lose at D = 0.

// The mixture is at most the largest capital, which is quicker to find and so is tested first.
bool reaches(const PerStake& log_capitals, double log_goal) {
  return std::ranges::max(log_capitals) >= log_goal && log_mixture(log_capitals) >= log_goal;
}

}  // namespace

PairedTest::PairedTest(logic::Relation relation, const Accuracy& accuracy)
    : threshold_{relation, 0},
      runs_(accuracy.runs),
      alpha_(accuracy.alpha),
      beta_(accuracy.beta),
      indifference_(accuracy.indifference.value_or(kPairedIndifference)),
      log_holds_at_(-std::log(beta_)),
      log_fails_at_(-std::log(alpha_)),
      if_won_(log_payoffs(1, (1 - indifference_) / 2)),
      if_alike_(log_payoffs(0.5, (1 - indifference_) / 2)),
      if_lost_(log_payoffs(0, (1 - indifference_) / 2)) {
  if (!runs_ && indifference_ < kLeastPairedIndifference) {
    throw Error(fmt::format("--indifference must be at least {} for a comparison, not {}", kLeastPairedIndifference,
                            indifference_));
  }
}

PerStake PairedTest::log_capitals(Pairs pairs, Verdict verdict) const {
  const bool on_first = is_lower_bound(threshold_) == (verdict == Verdict::kHolds);
  const auto won = static_cast<double>(on_first ? pairs.first_alone : pairs.second_alone);
  const auto lost = static_cast<double>(on_first ? pairs.second_alone : pairs.first_alone);
  const auto alike = static_cast<double>(pairs.alike());
  PerStake capitals{};
  for (size_t k = 0; k < kStakes; ++k) capitals[k] = won * if_won_[k] + alike * if_alike_[k] + lost * if_lost_[k];
  return capitals;
}

Verdict PairedTest::verdict(Pairs pairs) const {
  const bool holds = reaches(log_capitals(pairs, Verdict::kHolds), log_holds_at_);
  const bool fails = reaches(log_capitals(pairs, Verdict::kFails), log_fails_at_);
  if (holds && fails) return satisfies(0, threshold_) ? Verdict::kHolds : Verdict::kFails;
  // The bet with the greater risk reaches its goal sooner, even on pairs that all agree. Waiting until the estimate is
  // on its side adds to neither risk.
  const double lead = static_cast<double>(pairs.first_alone) - static_cast<double>(pairs.second_alone);
  if (satisfies(lead, threshold_)) return holds ? Verdict::kHolds : Verdict::kUndecided;
  return fails ? Verdict::kFails : Verdict::kUndecided;
}

bool PairedTest::is_done(Pairs pairs) const {
  return runs_ ? pairs.runs >= *runs_ : verdict(pairs) != Verdict::kUndecided;
}

double PairedTest::progress(Pairs pairs) const {
  if (runs_) return static_cast<double>(pairs.runs) / static_cast<double>(*runs_);
  return std::clamp(std::max(log_mixture(log_capitals(pairs, Verdict::kHolds)) / log_holds_at_,
                             log_mixture(log_capitals(pairs, Verdict::kFails)) / log_fails_at_),
                    0.0, 1.0);
}

Conclusion PairedTest::conclude(Pairs pairs) const {
  const bool upward = is_lower_bound(threshold_);
  const double tail = alpha_ / 2;
  const double holding_tail = runs_ ? std::min(tail, beta_) : tail;
  const std::array<Weighted, 3> values = {{{0, static_cast<double>(pairs.second_alone)},
                                           {0.5, static_cast<double>(pairs.alike())},
                                           {1, static_cast<double>(pairs.first_alone)}}};
  const Interval unit = betting_interval(values, upward ? holding_tail : tail, upward ? tail : holding_tail);
  const Interval interval{2 * unit.low - 1, 2 * unit.high - 1};
  if (!is_done(pairs)) return {interval, Verdict::kUndecided, std::nullopt};
  if (runs_) return verdict_of(interval, threshold_, holding_tail, tail);

  const bool holds = verdict(pairs) == Verdict::kHolds;
  const logic::Threshold bound = holds == upward ? logic::Threshold{logic::Relation::kAbove, -indifference_}
                                                 : logic::Threshold{logic::Relation::kBelow, indifference_};
  return {interval, holds ? Verdict::kHolds : Verdict::kFails, Claim{bound, holds ? beta_ : alpha_}};
}

}  // namespace crowdcheck::checker
