// The operators of syntax trees and of type-checked formulas. Their order matters, since code tests for ranges of them.
#pragma once

#include <cstdint>

namespace crowdcheck::logic {

enum class Op : uint8_t {
  // These give numbers. A kArithmetic node folds its operands from the left, with operators from kAdd to kMax.
  kLiteral,
  kTime,
  kMinus,
  kAbs,
  kSqrt,
  kArithmetic,
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kMin,
  kMax,

  // These bind a variable. Their operands are the set and the body.
  kSetMin,
  kSetMax,
  kSum,
  kMean,
  kCount,
  kExists,

  kLess,
  kAtMost,
  kGreater,
  kAtLeast,
  kEqual,
  kUnequal,

  kTrue,
  kNot,
  kOr,
  kNext,
  kEventually,
  kOnce,
  kUntil,
  kWeakUntil,
  kSince,

  // These occur only in syntax trees. The binder rewrites the logical ones as their duals, with kNot.
  kFalse,
  kAnd,
  kImplies,
  kForall,
  kAlways,
  kHistorically,
  kName,
  kCall,
  kString,

  // These occur only in type-checked formulas. The first three are terms of the vocabulary.
  kNumberTerm,
  kTruthTerm,
  kSetTerm,
  kPlaceholder,  // Stands for a parameter's value while a definition is checked on its own.
};

constexpr bool is_comparison(Op op) { return op >= Op::kLess && op <= Op::kUnequal; }
constexpr bool binds_variable(Op op) { return (op >= Op::kSetMin && op <= Op::kExists) || op == Op::kForall; }
constexpr bool is_temporal(Op op) {
  return (op >= Op::kNext && op <= Op::kSince) || op == Op::kAlways || op == Op::kHistorically;
}
constexpr bool is_past_operator(Op op) { return op == Op::kOnce || op == Op::kSince || op == Op::kHistorically; }

}  // namespace crowdcheck::logic
