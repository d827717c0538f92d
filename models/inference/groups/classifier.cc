#include "models/inference/groups/classifier.h"

#include <algorithm>
#include <numeric>

#include "models/inference/groups/methods.h"
#include "models/inference/groups/nearest_neighbours.h"

namespace crowdcheck::grouping {
namespace {

constexpr double kMinProbability = 0.01;
// A speed above this, in m/s, counts as this one, since the labelled scenes have no runners to learn from.
constexpr double kBriskSpeed = 1.5;

constexpr size_t kWindowFeatureCount = 6;

std::array<double, kWindowFeatureCount> features_of_pair(const RecentTrack& a, const RecentTrack& b) {
  const size_t steps = std::min(a.steps, b.steps);
  double farthest = 0;
  for (size_t ago = 0; ago <= steps; ++ago) farthest = std::max(farthest, norm(a.positions[ago] - b.positions[ago]));
  // Velocities are taken from end to end, where noise in the positions matters least.
  const double seconds = std::max<size_t>(steps, 1) * kStepSeconds;
  const Vec2 velocity_a = (a.positions[0] - a.positions[steps]) / seconds;
  const Vec2 velocity_b = (b.positions[0] - b.positions[steps]) / seconds;
  const double speed = std::min({norm(velocity_a), norm(velocity_b), kBriskSpeed});
  const double apart = std::log(farthest + 0.3);
  return {1,
          steps == 0 ? 1.0 : 0.0,
          apart,
          apart * speed,  // Keeping level at a distance is less often chance for those who walk.
          norm(velocity_a - velocity_b),
          std::log1p(std::max(a.steps, b.steps) - steps)};  // Companions come into view together.
}

}  // namespace

PairFeatures window_features(const CrowdWindow& window) {
  PairFeatures table;
  table.features_per_pair = kWindowFeatureCount;
  for (const auto& [i, j] : neighbour_pairs(find_nearest_neighbours(window))) {
    const auto features = features_of_pair(window[i], window[j]);
    table.pairs.push_back(scored_pair(i, j, 0));
    table.features.insert(table.features.end(), features.begin(), features.end());
  }
  return table;
}

std::vector<PairScore> classify_pairs(const PairFeatures& table, std::span<const double> weights, size_t count) {
  std::vector<PairScore> pairs = table.pairs;
  std::vector<double> expected(count);
  for (size_t k = 0; k < pairs.size(); ++k) {
    const double log_odds = std::inner_product(weights.begin(), weights.end(), table.row(k).begin(), 0.0);
    pairs[k].score = 1 / (1 + std::exp(-log_odds));
    expected[pairs[k].first] += pairs[k].score;
    expected[pairs[k].second] += pairs[k].score;
  }
  for (PairScore& pair : pairs) {
    pair.score *=
        kMaxExpectedCompanions / std::max({expected[pair.first], expected[pair.second], kMaxExpectedCompanions});
  }
  std::erase_if(pairs, [](const PairScore& pair) { return pair.score < kMinProbability; });
  return pairs;
}

}  // namespace crowdcheck::grouping
