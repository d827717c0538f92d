// Group abstraction (Given-Wilson, Legay, Sedwards and Zendra, algorithm 3): k-means++ on velocity and half the
// position, for k = 1, 2... until everyone is within theta_group of their cluster's centroid.
#include <algorithm>
#include <numeric>

#include "base/random.h"
#include "models/inference/groups/methods.h"
#include "models/inference/groups/nearest_neighbours.h"

namespace crowdcheck::grouping {
namespace {

constexpr double kPositionDiscount = 2;
constexpr int kMaxLloydRounds = 20;
// Trying every k is cubic in the number of people, so a larger connected part is first cut in two.
constexpr size_t kMaxPartSize = 24;

struct ClusterPoint {
  Vec2 position;
  Vec2 velocity;
};

double squared_feature_distance(const ClusterPoint& a, const ClusterPoint& b) {
  return dot(a.position - b.position, a.position - b.position) + dot(a.velocity - b.velocity, a.velocity - b.velocity);
}

// Each further centre is a point drawn in proportion to its squared distance from the centres so far.
std::vector<ClusterPoint> seed_centres(std::span<const ClusterPoint> points, size_t k) {
  RandomStream random({}, static_cast<uint32_t>(k));
  std::vector<ClusterPoint> centres;
  std::vector<double> weights(points.size(), 1);
  while (centres.size() < k) {
    double left = random.uniform() * std::accumulate(weights.begin(), weights.end(), 0.0);
    size_t drawn = 0;
    for (; drawn + 1 < points.size() && left >= weights[drawn]; ++drawn) left -= weights[drawn];
    centres.push_back(points[drawn]);
    for (size_t i = 0; i < points.size(); ++i) {
      const double squared = squared_feature_distance(points[i], points[drawn]);
      weights[i] = centres.size() == 1 ? squared : std::min(weights[i], squared);
    }
  }
  return centres;
}

struct Clustering {
  std::vector<size_t> cluster_of;
  double radius = 0;  // The farthest that a point is from its centroid.
};

Clustering k_means(std::span<const ClusterPoint> points, size_t k) {
  std::vector<ClusterPoint> centres = seed_centres(points, k);
  Clustering result = {std::vector<size_t>(points.size(), k)};
  for (int round = 0; round < kMaxLloydRounds; ++round) {
    bool changed = false;
    std::vector<ClusterPoint> sums(k);
    std::vector<double> sizes(k);
    for (size_t i = 0; i < points.size(); ++i) {
      const auto gap = [&](const ClusterPoint& centre) { return squared_feature_distance(points[i], centre); };
      const size_t nearest = std::ranges::min_element(centres, {}, gap) - centres.begin();
      changed |= std::exchange(result.cluster_of[i], nearest) != nearest;
      sums[nearest].position += points[i].position;
      sums[nearest].velocity += points[i].velocity;
      ++sizes[nearest];
    }
    if (!changed) break;
    for (size_t c = 0; c < k; ++c) {
      if (sizes[c] > 0) centres[c] = {sums[c].position / sizes[c], sums[c].velocity / sizes[c]};
    }
  }
  for (size_t i = 0; i < points.size(); ++i) {
    result.radius =
        std::max(result.radius, std::sqrt(squared_feature_distance(points[i], centres[result.cluster_of[i]])));
  }
  return result;
}

// Splits each part into cohesive clusters, and returns each person's cluster, numbered from 1. Someone in no part gets
// 0.
std::vector<size_t> cluster_parts(std::span<const ClusterPoint> motions, IdGroups parts, double theta_group) {
  std::vector<size_t> numbers(motions.size());
  size_t next_number = 1;
  while (!parts.empty()) {
    const std::vector<int64_t> part = std::move(parts.back());
    parts.pop_back();
    std::vector<ClusterPoint> points(part.size());
    std::ranges::transform(part, points.begin(), [&](int64_t i) { return motions[i]; });
    const size_t most = part.size() > kMaxPartSize ? 2 : part.size();
    Clustering found = k_means(points, 1);
    for (size_t k = 2; k <= most && found.radius > theta_group; ++k) found = k_means(points, k);
    IdGroups clusters(most);
    for (size_t i = 0; i < part.size(); ++i) clusters[found.cluster_of[i]].push_back(part[i]);
    for (auto& cluster : clusters) {
      for (const int64_t i : cluster) numbers[i] = next_number;
      ++next_number;
      const bool was_cut = !cluster.empty() && cluster.size() < part.size();
      if (found.radius > theta_group && was_cut) parts.push_back(std::move(cluster));
    }
  }
  return numbers;
}

}  // namespace

std::vector<PairScore> kmeans_pairs(const CrowdWindow& window, double theta_group) {
  std::vector<ClusterPoint> motions(window.size());
  for (size_t i = 0; i < window.size(); ++i) {
    if (window[i].steps > 0) motions[i] = {window[i].positions[0] / kPositionDiscount, window[i].velocity(0)};
  }
  // No cohesive cluster spans a gap of more than twice theta_group, so the parts that such gaps separate are clustered
  // one by one.
  std::vector<PairScore> pairs;
  for (const auto& [i, j] : neighbour_pairs(find_nearest_neighbours(window))) {
    if (window[i].steps == 0 || window[j].steps == 0) continue;
    if (std::sqrt(squared_feature_distance(motions[i], motions[j])) <= 2 * theta_group)
      pairs.push_back(scored_pair(i, j, 1));
  }
  const std::vector<size_t> numbers = cluster_parts(motions, link_pairs(pairs, window.size(), {}), theta_group);
  std::erase_if(pairs, [&](const PairScore& pair) { return numbers[pair.first] != numbers[pair.second]; });
  return pairs;
}

}  // namespace crowdcheck::grouping
