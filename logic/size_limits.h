// Limits on the size of a formula. A larger one is refused, so that no input can exhaust the stack or the memory.
#pragma once

#include <cstddef>
#include <cstdint>

namespace crowdcheck::logic {

inline constexpr int kMaxNesting = 200;                 // Brackets, prefix operators or imports within each other.
inline constexpr int kMaxHeight = 1000;                 // Operators of any kind within each other, with `let` expanded.
inline constexpr size_t kMaxExpandedNodes = 1'000'000;  // Operators and operands, with `let` expanded.
inline constexpr int kMaxVariables = 64;                // Quantifiers and aggregates within each other.
inline constexpr size_t kMaxInstances = 2'000'000;      // Copies of temporal formulas under quantifiers.
inline constexpr size_t kMaxBytes = size_t{1} << 30U;   // The memory that one monitor may use for the states.

// No run has this many steps, so longer time bounds are cut to it. kMaxHeight such bounds add up without overflow.
inline constexpr int64_t kMaxSteps = int64_t{1} << 50U;

}  // namespace crowdcheck::logic
