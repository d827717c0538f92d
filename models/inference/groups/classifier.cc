#include "models/inference/groups/classifier.h"

#include <algorithm>
#include <numeric>

#include "models/inference/groups/methods.h"
#include "models/inference/groups/nearby.h"

namespace crowdcheck::grouping {
namespace {

constexpr double kLeastProbability = 0.01;
// A speed above this, in m/s, counts as this one, since the labelled scenes have no runners to learn from.
constexpr double kBriskSpeed = 1.5;

constexpr size_t kMomentFeatures = 6;

std::array<double, kMomentFeatures> moment_features(const Trail& a, const Trail& b) {
  const size_t steps = std::min(a.steps, b.steps);
  double farthest = 0;
  for (size_t ago = 0; ago <= steps; ++ago) farthest = std::max(farthest, norm(a.at[ago] - b.at[ago]));
  // Velocities are taken from end to end, where noise in the positions matters least.
  const double seconds = std::max<size_t>(steps, 1) * kStepSeconds;
  const Vec2 velocity_a = (a.at[0] - a.at[steps]) / seconds;
  const Vec2 velocity_b = (b.at[0] - b.at[steps]) / seconds;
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

Evidence moment_evidence(const Window& window) {
  Evidence evidence;
  evidence.width = kMomentFeatures;
  for (const auto& [i, j] : nearby_pairs(find_nearby(window))) {
    const auto features = moment_features(window[i], window[j]);
    evidence.pairs.push_back(scored_pair(i, j, 0));
    evidence.features.insert(evidence.features.end(), features.begin(), features.end());
  }
  return evidence;
}

std::vector<PairScore> classify(const Evidence& evidence, std::span<const double> weights, size_t count) {
  std::vector<PairScore> pairs = evidence.pairs;
  std::vector<double> expected(count);
  for (size_t k = 0; k < pairs.size(); ++k) {
    const double log_odds = std::inner_product(weights.begin(), weights.end(), evidence.of(k).begin(), 0.0);
    pairs[k].score = 1 / (1 + std::exp(-log_odds));
    expected[pairs[k].first] += pairs[k].score;
    expected[pairs[k].second] += pairs[k].score;
  }
  for (PairScore& pair : pairs) {
    pair.score *=
        kMostExpectedCompanions / std::max({expected[pair.first], expected[pair.second], kMostExpectedCompanions});
  }
  std::erase_if(pairs, [](const PairScore& pair) { return pair.score < kLeastProbability; });
  return pairs;
}

}  // namespace crowdcheck::grouping
