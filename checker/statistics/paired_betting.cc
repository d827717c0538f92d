#include "checker/statistics/paired_betting.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace crowdcheck::checker {
namespace {

constexpr double kDefaultPairedIndifference = 0.01;
constexpr double kMinPairedIndifference = 1e-5;  // Below this, even the smallest bet can lose at D = 0.

// The mixture is at most the largest capital, which is quicker to find and so is tested first.
bool capital_reaches(const PerBet& log_capitals, double log_boundary) {
  return std::ranges::max(log_capitals) >= log_boundary && log_mixture(log_capitals) >= log_boundary;
}

}  // namespace

PairedBettingTest::PairedBettingTest(logic::Relation relation, const Accuracy& accuracy)
    : threshold_{relation, 0},
      runs_(accuracy.runs),
      alpha_(accuracy.alpha),
      beta_(accuracy.beta),
      indifference_(accuracy.indifference.value_or(kDefaultPairedIndifference)),
      log_holds_boundary_(-std::log(beta_)),
      log_fails_boundary_(-std::log(alpha_)),
      log_payoffs_won_(log_payoffs(1, (1 - indifference_) / 2)),
      log_payoffs_tied_(log_payoffs(0.5, (1 - indifference_) / 2)),
      log_payoffs_lost_(log_payoffs(0, (1 - indifference_) / 2)) {
  if (!runs_ && indifference_ < kMinPairedIndifference) {
    throw Error(fmt::format("--indifference must be at least {} for a comparison, not {}", kMinPairedIndifference,
                            indifference_));
  }
}

PerBet PairedBettingTest::log_capitals(PairCounts pairs, Verdict verdict) const {
  const bool on_first = is_lower_bound(threshold_) == (verdict == Verdict::kHolds);
  const auto won = static_cast<double>(on_first ? pairs.only_first : pairs.only_second);
  const auto lost = static_cast<double>(on_first ? pairs.only_second : pairs.only_first);
  const auto tied = static_cast<double>(pairs.concordant());
  PerBet capitals{};
  for (size_t k = 0; k < kBetCount; ++k)
    capitals[k] = won * log_payoffs_won_[k] + tied * log_payoffs_tied_[k] + lost * log_payoffs_lost_[k];
  return capitals;
}

Verdict PairedBettingTest::verdict(PairCounts pairs) const {
  const bool holds = capital_reaches(log_capitals(pairs, Verdict::kHolds), log_holds_boundary_);
  const bool fails = capital_reaches(log_capitals(pairs, Verdict::kFails), log_fails_boundary_);
  if (holds && fails) return satisfies(0, threshold_) ? Verdict::kHolds : Verdict::kFails;
  // The bet with the greater risk reaches its boundary sooner, even on pairs that all agree. Waiting until the estimate
  // is on its side adds to neither risk.
  const double difference = static_cast<double>(pairs.only_first) - static_cast<double>(pairs.only_second);
  if (satisfies(difference, threshold_)) return holds ? Verdict::kHolds : Verdict::kUndecided;
  return fails ? Verdict::kFails : Verdict::kUndecided;
}

bool PairedBettingTest::is_done(PairCounts pairs) const {
  return runs_ ? pairs.runs >= *runs_ : verdict(pairs) != Verdict::kUndecided;
}

double PairedBettingTest::progress(PairCounts pairs) const {
  if (runs_) return static_cast<double>(pairs.runs) / static_cast<double>(*runs_);
  return std::clamp(std::max(log_mixture(log_capitals(pairs, Verdict::kHolds)) / log_holds_boundary_,
                             log_mixture(log_capitals(pairs, Verdict::kFails)) / log_fails_boundary_),
                    0.0, 1.0);
}

Conclusion PairedBettingTest::conclude(PairCounts pairs) const {
  const bool upward = is_lower_bound(threshold_);
  const double tail = alpha_ / 2;
  const double holding_tail = runs_ ? std::min(tail, beta_) : tail;
  const std::array<WeightedValue, 3> values = {{{0, static_cast<double>(pairs.only_second)},
                                                {0.5, static_cast<double>(pairs.concordant())},
                                                {1, static_cast<double>(pairs.only_first)}}};
  const Interval unit = betting_interval(values, upward ? holding_tail : tail, upward ? tail : holding_tail);
  const Interval interval{2 * unit.low - 1, 2 * unit.high - 1};
  if (!is_done(pairs)) return {interval, Verdict::kUndecided, std::nullopt};
  if (runs_) return conclude_from_interval(interval, threshold_, holding_tail, tail);

  const bool holds = verdict(pairs) == Verdict::kHolds;
  const logic::Threshold bound = holds == upward ? logic::Threshold{logic::Relation::kAbove, -indifference_}
                                                 : logic::Threshold{logic::Relation::kBelow, indifference_};
  return {interval, holds ? Verdict::kHolds : Verdict::kFails, Claim{bound, holds ? beta_ : alpha_}};
}

}  // namespace crowdcheck::checker
