// What a node of a syntax tree or of a formula does.
#pragma once

#include <cstdint>

namespace crowdcheck::logic {

enum class Op : uint8_t {
  // Numbers. kArithmetic folds its operands from the left with kAdd to kMax.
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
  kLeast,
  kGreatest,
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

  // Only in syntax trees. A formula spells the logical ones with kNot.
  kFalse,
  kAnd,
  kImplies,
  kForall,
  kAlways,
  kHistorically,
  kName,
  kCall,
  kString,

  // Only in formulas: a term of the vocabulary that is a number, a truth value or a set.
  kObserve,
  kTest,
  kMembers,
  kPlaceholder,  // A parameter's value, while a definition is checked on its own.
};

constexpr bool is_comparison(Op op) { return op >= Op::kLess && op <= Op::kUnequal; }
constexpr bool binds_variable(Op op) { return (op >= Op::kLeast && op <= Op::kExists) || op == Op::kForall; }
constexpr bool is_temporal(Op op) {
  return (op >= Op::kNext && op <= Op::kSince) || op == Op::kAlways || op == Op::kHistorically;
}
constexpr bool looks_back(Op op) { return op == Op::kOnce || op == Op::kSince || op == Op::kHistorically; }

}  // namespace crowdcheck::logic
