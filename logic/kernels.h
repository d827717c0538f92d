// Arithmetic on rows of kLanes numbers, with the CPU's widest vectors. Every instruction set gives the same bits. An
// input has either as many rows as the output, or one row that stands for all. NaN means undefined, and any operation
// on it gives NaN.
#pragma once

#include <span>

#include "base/lanes.h"
#include "logic/op.h"

namespace crowdcheck::logic::kernels {

using InputRows = std::span<const Numbers>;

// Applies kMinus, kAbs or kSqrt in place.
void unary(Op op, std::span<Numbers> values);

// Applies an operator from kAdd to kMax. `out` may be the same rows as `a`.
void arithmetic(Op op, InputRows a, InputRows b, std::span<Numbers> out);

// A comparison with an undefined side is false. Such lanes, if they are in `needed`, are added to `undefined`.
void compare(Op op, InputRows a, InputRows b, std::span<const LaneMask> needed, std::span<LaneMask> holds,
             std::span<LaneMask> undefined);

// Computes the robustness of a comparison. It is minus infinity where a side is undefined, and so never NaN.
void margins(Op op, InputRows a, InputRows b, std::span<Numbers> out);

// Reduces the rows to one with kAdd, kMin or kMax. A row takes part only in the lanes of its mask in `lanes`. Where no
// row does, the result is 0, infinity or minus infinity respectively.
void reduce(Op op, InputRows values, std::span<const LaneMask> lanes, Numbers& out);

}  // namespace crowdcheck::logic::kernels
