// Finds the ends of intervals. Bisection cannot fail, whereas ibeta_inv's iteration throws for some extreme tails.
#pragma once

#include <numeric>

namespace crowdcheck::checker {

// The first double or count at which `is_inside` is false, on the way from `inside` to `outside`; it is asked of
// neither. So an end is rounded outward, and no coverage is lost.
template <typename Number, typename Predicate>
Number find_edge(Number inside, Number outside, Predicate is_inside) {
  while (true) {
    const Number middle = std::midpoint(inside, outside);
    if (middle == inside || middle == outside) return outside;
    (is_inside(middle) ? inside : outside) = middle;
  }
}

}  // namespace crowdcheck::checker
