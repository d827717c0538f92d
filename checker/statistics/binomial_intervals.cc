#include "checker/statistics/binomial_intervals.h"

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

#include "checker/statistics/bisection.h"
#include "checker/statistics/distributions.h"

namespace crowdcheck::checker {
namespace {

using DoublesOnly = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

double log_gamma(double x) { return boost::math::lgamma(x, DoublesOnly()); }

}  // namespace

double binomial_upper_tail(Tally tally, double p) {
  if (tally.successes == 0) return 1;
  return boost::math::ibeta(static_cast<double>(tally.successes), static_cast<double>(tally.failures()) + 1, p,
                            DoublesOnly());
}

double binomial_lower_tail(Tally tally, double p) {
  if (tally.failures() == 0) return 1;
  return boost::math::ibetac(static_cast<double>(tally.successes) + 1, static_cast<double>(tally.failures()), p,
                             DoublesOnly());
}

double student_critical_value(double degrees, double alpha) {
  // t^2 / (degrees + t^2) has a beta distribution.
  const double share = bisect_boundary(
      0.0, 1.0, [&](double x) { return boost::math::ibetac(0.5, degrees / 2, x, DoublesOnly()) > alpha; });
  return std::sqrt(degrees * share / (1 - share));
}

MixtureLikelihoodTest::MixtureLikelihoodTest(Tally tally, double alpha)
    : successes_(static_cast<double>(tally.successes)),
      failures_(static_cast<double>(tally.failures())),
      min_log_likelihood_(log_gamma(successes_ + 0.5) + log_gamma(failures_ + 0.5) -
                          log_gamma(successes_ + failures_ + 1) - std::log(std::numbers::pi) + std::log(alpha)) {}

double MixtureLikelihoodTest::log_margin(double p) const {
  return (successes_ > 0 ? successes_ * std::log(p) : 0) + (failures_ > 0 ? failures_ * std::log1p(-p) : 0) -
         min_log_likelihood_;
}

Interval clopper_pearson(Tally tally, double miss_below, double miss_above) {
  const auto allows_so_many = [&](double p) { return binomial_upper_tail(tally, p) > miss_below; };
  const auto allows_so_few = [&](double p) { return binomial_lower_tail(tally, p) > miss_above; };
  return {tally.successes > 0 ? bisect_boundary(1.0, 0.0, allows_so_many) : 0,
          tally.failures() > 0 ? bisect_boundary(0.0, 1.0, allows_so_few) : 1};
}

Interval confidence_sequence(Tally tally, double alpha) {
  if (tally.runs == 0) return {};
  const MixtureLikelihoodTest plausible(tally, alpha);
  const double estimate = static_cast<double>(tally.successes) / static_cast<double>(tally.runs);
  return {bisect_boundary(estimate, 0.0, plausible), bisect_boundary(estimate, 1.0, plausible)};
}

}  // namespace crowdcheck::checker
