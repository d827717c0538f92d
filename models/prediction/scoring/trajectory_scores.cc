#include "models/prediction/scoring/trajectory_scores.h"

#include <algorithm>
#include <limits>
#include <numbers>
#include <numeric>
#include <utility>

namespace crowdcheck {

double average_distance(TrajectoryView a, TrajectoryView b) {
  double sum = 0;
  for (size_t k = 0; k < a.size(); ++k) sum += norm(a[k] - b[k]);
  return sum / static_cast<double>(a.size());
}

double time_warping_distance(TrajectoryView a, TrajectoryView b) {
  constexpr double kUnreached = std::numeric_limits<double>::infinity();
  // The cost of matching `a` so far with `b` up to each point.
  std::vector<double> costs(b.size(), kUnreached);
  for (size_t i = 0; i < a.size(); ++i) {
    double diagonal = i == 0 ? 0 : kUnreached;
    double left = kUnreached;
    for (size_t j = 0; j < b.size(); ++j) {
      left = norm(a[i] - b[j]) + std::min({diagonal, left, costs[j]});
      diagonal = std::exchange(costs[j], left);
    }
  }
  return costs.back() / static_cast<double>(a.size());
}

std::vector<double> hausdorff_distances(TrajectoryView a, TrajectoryView b) {
  std::vector<double> distances;
  std::vector<double> from_a;  // Each point's distance to the nearest point of the other trajectory so far.
  std::vector<double> from_b;
  for (size_t last = 0; last < a.size(); ++last) {
    from_a.push_back(norm(a[last] - b[last]));
    from_b.push_back(from_a.back());
    for (size_t k = 0; k < last; ++k) {
      const double to_new_b = norm(a[k] - b[last]);
      const double to_new_a = norm(b[k] - a[last]);
      from_a[k] = std::min(from_a[k], to_new_b);
      from_b[k] = std::min(from_b[k], to_new_a);
      from_a[last] = std::min(from_a[last], to_new_a);
      from_b[last] = std::min(from_b[last], to_new_b);
    }
    const auto sum = [](const std::vector<double>& all) { return std::accumulate(all.begin(), all.end(), 0.0); };
    distances.push_back(std::max(sum(from_a), sum(from_b)) / static_cast<double>(last + 1));
  }
  return distances;
}

double closest_approach(TrajectoryView a, TrajectoryView b) {
  Vec2 from = a[0] - b[0];
  double least = dot(from, from);
  for (size_t k = 1; k < a.size(); ++k) {
    const Vec2 to = a[k] - b[k];
    const Vec2 change = to - from;
    const double closing = -dot(from, change);
    const Vec2 nearest =
        closing > 0 && closing < dot(change, change) ? from + closing / dot(change, change) * change : to;
    least = std::min(least, dot(nearest, nearest));
    from = to;
  }
  return std::sqrt(least);
}

void gather_positions(TrajectoryView runs, size_t time, std::span<Vec2> positions) {
  const size_t times = runs.size() / positions.size();
  for (size_t run = 0; run < positions.size(); ++run) positions[run] = runs[run * times + time];
}

double negative_log_probability(std::span<const Vec2> positions, Vec2 truth, double seconds) {
  constexpr double kNegligibleExponent = 30;
  const double deviation = kKernelDeviationMetres + kKernelGrowth * seconds;
  const double sharpness = 1 / (2 * deviation * deviation);
  double sum = 0;
  for (const Vec2 at : positions) {
    const double exponent = sharpness * dot(at - truth, at - truth);
    if (exponent < kNegligibleExponent) sum += std::exp(-exponent);
  }
  const double density = sum / static_cast<double>(positions.size()) * sharpness / std::numbers::pi;
  return -std::log(std::max(density * kProbabilityCellMetres * kProbabilityCellMetres, kMinCellProbability));
}

double position_energy_score(std::span<const Vec2> positions, Vec2 truth) {
  double sum = 0;
  Vec2 previous = positions.back();
  for (const Vec2 at : positions) sum += energy_score_term(norm(at - truth), norm(at - std::exchange(previous, at)));
  return sum / static_cast<double>(positions.size());
}

double share_nearer(std::span<const Vec2> positions, Vec2 centre, Vec2 truth) {
  const double reach = dot(truth - centre, truth - centre);
  const auto nearer = std::ranges::count_if(positions, [&](Vec2 at) { return dot(at - centre, at - centre) < reach; });
  return static_cast<double>(nearer) / static_cast<double>(positions.size());
}

}  // namespace crowdcheck
