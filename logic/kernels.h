// Arithmetic on rows of kLanes numbers, with the CPU's widest vectors. Every instruction set gives the same bits.
// An input has as many rows as the output, or one that stands for all. NaN means undefined, and spreads.
#pragma once

#include <span>

#include "base/lanes.h"
#include "logic/op.h"

namespace crowdcheck::logic::kernels {

using Input = std::span<const Numbers>;

// kMinus, kAbs or kSqrt, in place.
void unary(Op op, std::span<Numbers> values);

// kAdd to kMax. `out` may be `a`.
void arithmetic(Op op, Input a, Input b, std::span<Numbers> out);

// A comparison with an undefined side is false. Such lanes, if they are in `care`, are added to `undefined`.
void compare(Op op, Input a, Input b, std::span<const LaneMask> care, std::span<LaneMask> holds,
             std::span<LaneMask> undefined);

// The robustness of a comparison; never NaN.
void margins(Op op, Input a, Input b, std::span<Numbers> out);

// kAdd, kMin or kMax down the rows, of the lanes that `lanes` has for each. Of nothing: 0, infinity, minus infinity.
void reduce(Op op, Input values, std::span<const LaneMask> lanes, Numbers& out);

}  // namespace crowdcheck::logic::kernels
