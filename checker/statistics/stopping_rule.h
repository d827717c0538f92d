// The interface of the stopping rules for a probability. A rule decides when there are enough runs, and what they then
// show.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

#include "base/error.h"
#include "checker/options.h"
#include "checker/statistics/binomial_intervals.h"
#include "logic/property.h"

namespace crowdcheck::checker {

enum class Verdict { kHolds, kFails, kUndecided };

// What a verdict establishes about the probability, which an indifference region makes weaker than the query.
struct Claim {
  logic::Threshold bound;
  double risk = 0;  // If the bound is false, this verdict has at most this probability.
};

struct Conclusion {
  Interval interval;
  std::optional<Verdict> verdict;  // Absent for an estimate.
  std::optional<Claim> claim;      // Present for "holds" and "fails".
};

// A rule is immutable and sees only the counts, so its error rates can be computed exactly.
class StoppingRule {
 public:
  virtual ~StoppingRule() = default;

  [[nodiscard]] virtual std::string_view name() const = 0;

  // This is called before the first run and after each, until it returns true.
  [[nodiscard]] virtual bool is_done(Tally tally) const = 0;

  // Takes the tally at which is_done() became true.
  [[nodiscard]] virtual Conclusion conclude(Tally tally) const = 0;

  // The rule is done after this many runs, whatever they show.
  [[nodiscard]] virtual uint64_t max_runs() const = 0;

  // Returns a rough fraction of the work that is done, from 0 to 1.
  [[nodiscard]] virtual double progress(Tally tally) const = 0;
};

[[nodiscard]] bool satisfies(double probability, logic::Threshold threshold);

// Returns true for >= and >, which large probabilities satisfy.
[[nodiscard]] bool is_lower_bound(logic::Threshold threshold);

// A threshold holds if all of the interval satisfies it, and fails if none does. The two risks are the probabilities
// that the end on which each verdict rests misses.
Conclusion conclude_from_interval(Interval interval, logic::Threshold threshold, double risk_of_holds,
                                  double risk_of_fails);

}  // namespace crowdcheck::checker
