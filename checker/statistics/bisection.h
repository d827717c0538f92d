// Bisection, which finds the ends of confidence intervals. It cannot fail, whereas the iteration of Boost's ibeta_inv
// throws for some extreme tails.
#pragma once

#include <numeric>

namespace crowdcheck::checker {

// Returns the first double or integer at which `is_inside` is false, on the way from `inside` to `outside`. The
// predicate is not called for those two. An end is thus rounded outward, and no coverage is lost.
template <typename Number, typename Predicate>
Number bisect_boundary(Number inside, Number outside, Predicate is_inside) {
  while (true) {
    const Number middle = std::midpoint(inside, outside);
    if (middle == inside || middle == outside) return outside;
    (is_inside(middle) ? inside : outside) = middle;
  }
}

}  // namespace crowdcheck::checker
