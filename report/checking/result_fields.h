// The names and derived numbers of a check's result that its text, JSON and CSV share.
#pragma once

#include <optional>
#include <string_view>

#include "checker/summary.h"
#include "logic/property.h"

namespace crowdcheck::report {

inline std::string_view display_name(checker::Verdict verdict) {
  if (verdict == checker::Verdict::kUndecided) return "undecided";
  return verdict == checker::Verdict::kHolds ? "holds" : "fails";
}

inline std::string_view display_name(logic::Relation relation) {
  if (relation == logic::Relation::kAtLeast) return ">=";
  if (relation == logic::Relation::kAtMost) return "<=";
  return relation == logic::Relation::kAbove ? ">" : "<";
}

// Returns an empty word for a check that was not cut short.
inline std::string_view display_name(checker::StopReason reason) {
  if (reason == checker::StopReason::kFinished) return "";
  if (reason == checker::StopReason::kModelChanged) return "model-changed";
  return reason == checker::StopReason::kInterrupted ? "interrupted" : "time-limit";
}

inline std::string_view guarantee_name(const checker::PropertyResult& result) {
  return result.exact ? "exact" : "asymptotic";
}

inline std::optional<uint64_t> success_count(const checker::PropertyResult& result) {
  if (result.measured || result.rare) return std::nullopt;
  return result.tally.successes;
}

inline std::optional<double> share_of_runs(const checker::PropertyResult& result, uint64_t count) {
  if (result.tally.runs == 0) return std::nullopt;
  return static_cast<double>(count) / static_cast<double>(result.tally.runs);
}

}  // namespace crowdcheck::report
