// What a check found. Unless it was cut short, only `seconds` and `threads` differ between equal calls.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "checker/stopping_rule.h"

namespace crowdcheck::checker {

struct Result {
  std::string name;
  std::string query;
  std::optional<logic::Threshold> threshold;
  std::string method;
  Tally tally;  // Of runs 0 to tally.runs - 1.
  Conclusion conclusion;
  bool complete = false;  // Whether the rule had its runs. If not, the interval is anytime-valid.

  std::optional<uint64_t> witness;         // The first run that satisfies the formula,
  std::optional<uint64_t> counterexample;  // and the first that does not.
  double horizon_seconds = 0;              // How much of a run the formula can depend on.
  Warnings warnings;

  [[nodiscard]] std::optional<double> estimate() const {
    if (tally.runs == 0) return std::nullopt;
    return static_cast<double>(tally.successes) / static_cast<double>(tally.runs);
  }
};

enum class StopReason { kFinished, kTimeLimit, kInterrupted };

struct Summary {
  std::vector<Result> results;  // In the order of the properties.
  StopReason stopped = StopReason::kFinished;
  uint64_t agent_steps = 0;  // In the runs that were used, each until the properties that used it were decided.
  double seconds = 0;
  int threads = 0;
};

}  // namespace crowdcheck::checker
