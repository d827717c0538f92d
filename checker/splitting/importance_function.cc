#include "checker/splitting/importance_function.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

namespace crowdcheck::checker {
namespace {

// This is the score of a margin that is settled, and so infinite. It is beyond any z that a run can reach.
constexpr double kSettledScore = 1e3;

constexpr double kMinPilotRuns = 16;

// A slope is kept only if its F statistic reaches this, which puts it four standard errors from zero. A slope that is
// only noise would have splitting select for something that does not matter.
constexpr double kMinFStatistic = 16;

double trend_of(double margin, double before) { return std::isfinite(before) ? margin - before : 0; }

struct PilotPoint {
  double margin = 0;
  double trend = 0;
  double later = 0;
};

// Fits the later margin by least squares with Gram-Schmidt: first on the margin, then on what the trend adds to it.
std::optional<ImportanceFunction::MarginRegression> regress(const std::vector<PilotPoint>& points) {
  const auto count = static_cast<double>(points.size());
  if (count < kMinPilotRuns) return std::nullopt;
  const auto average = [&](auto term) {
    double total = 0;
    for (const PilotPoint& point : points) total += term(point);
    return total / count;
  };
  const PilotPoint mean = {average([](auto p) { return p.margin; }), average([](auto p) { return p.trend; }),
                           average([](auto p) { return p.later; })};
  const auto covariance = [&](double PilotPoint::*a, double PilotPoint::*b) {
    return average([&](auto p) { return (p.*a - mean.*a) * (p.*b - mean.*b); });
  };
  // States are simulated in single precision, so a variance that its rounding errors could cause counts as zero.
  const auto has_variance = [](double variance, double size) { return variance > 1e-12 * size * size + 1e-30; };

  double unexplained = covariance(&PilotPoint::later, &PilotPoint::later);
  if (!has_variance(unexplained, mean.later)) return std::nullopt;
  const double min_unexplained = 1e-8 * unexplained;
  const auto slope = [&](double shared, double variance) {
    if (!has_variance(variance, mean.margin)) return 0.0;
    const double explained = shared * shared / variance;
    if (explained * count < kMinFStatistic * (unexplained - explained)) return 0.0;
    unexplained -= explained;
    return shared / variance;
  };
  const double margin_variance = covariance(&PilotPoint::margin, &PilotPoint::margin);
  const double margin_later = covariance(&PilotPoint::margin, &PilotPoint::later);
  const double margin_trend = covariance(&PilotPoint::margin, &PilotPoint::trend);
  const double overlap = has_variance(margin_variance, mean.margin) ? margin_trend / margin_variance : 0;
  const double margin_only_slope = slope(margin_later, margin_variance);
  const double per_trend = slope(covariance(&PilotPoint::trend, &PilotPoint::later) - overlap * margin_later,
                                 covariance(&PilotPoint::trend, &PilotPoint::trend) - overlap * margin_trend);
  const double per_margin = margin_only_slope - per_trend * overlap;
  const double deviation = std::sqrt(std::max(unexplained, min_unexplained));
  return ImportanceFunction::MarginRegression{
      (mean.later - per_margin * mean.margin - per_trend * mean.trend) / deviation, per_margin / deviation,
      per_trend / deviation};
}

std::optional<ImportanceFunction::MarginRegression> regress_between(const PilotMargins& table, size_t knot,
                                                                    size_t later) {
  const std::vector<double>& margins = table.margins[knot];
  std::vector<PilotPoint> points;
  points.reserve(margins.size());
  for (size_t run = 0; run < margins.size(); ++run) {
    if (!std::isfinite(margins[run]) || !std::isfinite(table.margins[later][run])) continue;
    const double before = table.margins[knot > 0 ? knot - 1 : 0][run];
    points.push_back({margins[run], trend_of(margins[run], before), table.margins[later][run]});
  }
  return regress(points);
}

// Chooses the later knots to predict. They are dense in the near future, and in the far future are the same for every
// present knot. If those moved with the present, the score would rise and fall with the time alone.
std::set<size_t> target_knots(size_t knot, size_t first, size_t last) {
  constexpr size_t kFarKnots = 16;
  std::set<size_t> knots;
  for (size_t lag = 1; lag <= (last - first) / kFarKnots; lag *= 2) knots.insert(knot + lag);
  for (size_t k = 0; k <= kFarKnots; ++k) knots.insert(first + (last - first) * k / kFarKnots);
  std::erase_if(knots, [&](size_t later) { return later <= knot || later < first || later > last; });
  return knots;
}

}  // namespace

ImportanceFunction::ImportanceFunction(const PilotMargins& table, logic::StateRange window, bool one_state_suffices)
    : stride_(table.stride), one_state_suffices_(one_state_suffices), regressions_(table.margins.size()) {
  const size_t last = regressions_.size() - 1;
  const size_t first = std::min(static_cast<size_t>(window.first / stride_), last);
  for (size_t knot = 0; knot <= last; ++knot) {
    for (const size_t later : target_knots(knot, first, last)) {
      if (const auto regression = regress_between(table, knot, later)) regressions_[knot].push_back(*regression);
    }
    informative_ = informative_ || !regressions_[knot].empty();
  }
}

Numbers ImportanceFunction::score(size_t knot, const Numbers& margin, const Numbers& before) const {
  // To find the lowest z, the highest -z is found and negated.
  const double sign = one_state_suffices_ ? 1 : -1;
  Numbers trend;
  for (size_t lane = 0; lane < kLanes; ++lane) trend[lane] = trend_of(margin[lane], before[lane]);
  Numbers best = Numbers::all(-kSettledScore);
  for (const MarginRegression& regression : regressions_[knot]) {
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const double z = regression.offset + regression.per_margin * margin[lane] + regression.per_trend * trend[lane];
      best[lane] = std::max(best[lane], sign * z);
    }
  }
  // The time left breaks ties. More of it is better if one state suffices, and worse if every state must satisfy the
  // formula.
  const double time_left = 1e-6 * std::log(static_cast<double>(regressions_.size() - knot));
  for (size_t lane = 0; lane < kLanes; ++lane) {
    const double z = std::isfinite(margin[lane]) ? sign * best[lane] : margin[lane];
    best[lane] = std::clamp(z, -kSettledScore, kSettledScore) + sign * time_left;
  }
  return best;
}

}  // namespace crowdcheck::checker
