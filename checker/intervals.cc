#include "checker/intervals.h"

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

#include "checker/bisection.h"
#include "checker/tails.h"

namespace crowdcheck::checker {
namespace {

using DoublesOnly = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

double log_gamma(double x) { return boost::math::lgamma(x, DoublesOnly()); }

}  // namespace

double chance_of_at_least(Tally tally, double p) {
  if (tally.successes == 0) return 1;
  return boost::math::ibeta(static_cast<double>(tally.successes), static_cast<double>(tally.failures()) + 1, p,
                            DoublesOnly());
}

double chance_of_at_most(Tally tally, double p) {
  if (tally.failures() == 0) return 1;
  return boost::math::ibetac(static_cast<double>(tally.successes) + 1, static_cast<double>(tally.failures()), p,
                             DoublesOnly());
}

double student_limit(double degrees, double alpha) {
  // t^2 / (degrees + t^2) has a beta distribution.
  const double share =
      find_edge(0.0, 1.0, [&](double x) { return boost::math::ibetac(0.5, degrees / 2, x, DoublesOnly()) > alpha; });
  return std::sqrt(degrees * share / (1 - share));
}

Plausibility::Plausibility(Tally tally, double alpha)
    : successes_(static_cast<double>(tally.successes)),
      failures_(static_cast<double>(tally.failures())),
      least_(log_gamma(successes_ + 0.5) + log_gamma(failures_ + 0.5) - log_gamma(successes_ + failures_ + 1) -
             std::log(std::numbers::pi) + std::log(alpha)) {}

double Plausibility::slack(double p) const {
  return (successes_ > 0 ? successes_ * std::log(p) : 0) + (failures_ > 0 ? failures_ * std::log1p(-p) : 0) - least_;
}

Interval clopper_pearson(Tally tally, double miss_below, double miss_above) {
  const auto allows_so_many = [&](double p) { return chance_of_at_least(tally, p) > miss_below; };
  const auto allows_so_few = [&](double p) { return chance_of_at_most(tally, p) > miss_above; };
  return {tally.successes > 0 ? find_edge(1.0, 0.0, allows_so_many) : 0,
          tally.failures() > 0 ? find_edge(0.0, 1.0, allows_so_few) : 1};
}

Interval confidence_sequence(Tally tally, double alpha) {
  if (tally.runs == 0) return {};
  const Plausibility plausible(tally, alpha);
  const double estimate = static_cast<double>(tally.successes) / static_cast<double>(tally.runs);
  return {find_edge(estimate, 0.0, plausible), find_edge(estimate, 1.0, plausible)};
}

}  // namespace crowdcheck::checker
