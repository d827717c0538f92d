// The spellings that text and JSON share.
#pragma once

#include <string_view>

#include "checker/stopping_rule.h"
#include "logic/property.h"

namespace crowdcheck::io {

inline std::string_view word_for(checker::Verdict verdict) {
  if (verdict == checker::Verdict::kUndecided) return "undecided";
  return verdict == checker::Verdict::kHolds ? "holds" : "fails";
}

inline std::string_view word_for(logic::Relation relation) {
  if (relation == logic::Relation::kAtLeast) return ">=";
  if (relation == logic::Relation::kAtMost) return "<=";
  return relation == logic::Relation::kAbove ? ">" : "<";
}

}  // namespace crowdcheck::io
