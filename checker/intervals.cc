#include "checker/intervals.h"

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>
#include <numeric>

namespace crowdcheck::checker {
namespace {

using DoublesOnly = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

// Where `is_inside` turns false between two probabilities. Rounded outward, so that no coverage is lost.
// Bisection cannot fail, whereas ibeta_inv's iteration throws for some extreme tails.
template <typename Predicate>
double find_edge(double inside, double outside, Predicate is_inside) {
  while (true) {
    const double middle = std::midpoint(inside, outside);
    if (middle == inside || middle == outside) return outside;
    (is_inside(middle) ? inside : outside) = middle;
  }
}

double log_gamma(double x) { return boost::math::lgamma(x, DoublesOnly()); }

}  // namespace

Interval clopper_pearson(Tally tally, double miss_below, double miss_above) {
  const auto s = static_cast<double>(tally.successes);
  const auto f = static_cast<double>(tally.failures());
  const auto allows_so_many = [&](double p) { return boost::math::ibeta(s, f + 1, p, DoublesOnly()) > miss_below; };
  const auto allows_so_few = [&](double p) { return boost::math::ibetac(s + 1, f, p, DoublesOnly()) > miss_above; };
  return {s > 0 ? find_edge(1, 0, allows_so_many) : 0, f > 0 ? find_edge(0, 1, allows_so_few) : 1};
}

Interval confidence_sequence(Tally tally, double alpha) {
  if (tally.runs == 0) return {};
  const auto s = static_cast<double>(tally.successes);
  const auto f = static_cast<double>(tally.failures());
  const double log_mixture =
      log_gamma(s + 0.5) + log_gamma(f + 0.5) - log_gamma(s + f + 1) - std::log(std::numbers::pi);
  const double least = log_mixture + std::log(alpha);
  const auto plausible = [&](double p) { return s * std::log(p) + f * std::log1p(-p) >= least; };
  const double estimate = s / (s + f);
  return {find_edge(estimate, 0, plausible), find_edge(estimate, 1, plausible)};
}

}  // namespace crowdcheck::checker
