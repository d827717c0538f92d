// Computes the classifier's features, over a whole recording, for each pair of people who were ever neighbours.
#include <algorithm>
#include <set>

#include "models/inference/groups/classifier.h"
#include "models/inference/groups/methods.h"
#include "models/inference/groups/nearest_neighbours.h"

namespace crowdcheck::grouping {
namespace {

// Relative velocity is measured over this many steps, to see past the sway of a stride.
constexpr size_t kRelativeSpeedSteps = 3;
// Standing together for a second counts as much as walking this many metres together.
constexpr double kMetresPerSecondStanding = 0.1;
// A longer walk together counts as this many metres. Otherwise any spacing would pass in a long enough recording.
constexpr double kMaxWalkedMetres = 20;
// People who are closer than this count as being this far apart.
constexpr double kMinDistanceMetres = 0.4;

struct PairStatistics {
  size_t first = 0;
  size_t second = 0;
  double distance = 0;        // Their mean distance while both are in view.
  double overlap = 0;         // The time when both are in view, as a share of the time when either is.
  double relative_speed = 0;  // Their mean relative speed.
  double walked_metres = 0;   // The distance travelled by the point midway between them.
  double seconds = 0;
};

PairStatistics pair_statistics(const ResampledTracks& resampled, size_t first, size_t second) {
  const auto shared = shared_steps(resampled[first], resampled[second]);
  const size_t count = shared.size();
  const size_t lag = std::min(kRelativeSpeedSteps, count - 1);
  const auto offset = [&](size_t k) { return shared[k].first - shared[k].second; };
  const auto middle = [&](size_t k) { return (shared[k].first + shared[k].second) / 2; };
  PairStatistics pair = {first, second};
  for (size_t k = 0; k < count; ++k) {
    pair.distance += norm(offset(k)) / count;
    if (k > 0) pair.walked_metres += norm(middle(k) - middle(k - 1));
    if (lag > 0 && k >= lag)
      pair.relative_speed += norm(offset(k) - offset(k - lag)) / (lag * kStepSeconds * (count - lag));
  }
  pair.overlap = static_cast<double>(count) / (resampled[first].size() + resampled[second].size() - count);
  pair.seconds = count * kStepSeconds;
  return pair;
}

// Estimates how far apart companions walk in this scene, which varies with the room they have and with the camera's
// calibration. It is the median over evident couples, who are each other's best match. Five prior values steady the
// median in a short recording.
double typical_spacing(std::span<const PairStatistics> pairs, size_t count) {
  const auto mismatch = [](const PairStatistics& pair) {
    return pair.distance + 2 * (1 - pair.overlap) + 2 * pair.relative_speed;
  };
  std::vector<double> best(count, HUGE_VAL);
  for (const PairStatistics& pair : pairs) {
    for (const size_t person : {pair.first, pair.second}) best[person] = std::min(best[person], mismatch(pair));
  }
  std::vector<double> spacings = {0.7, 0.75, 0.8, 0.85, 0.9};
  for (const PairStatistics& pair : pairs) {
    const bool evident = pair.overlap > 0.8 && pair.distance < 1.5 && pair.walked_metres > 3.5;
    if (evident && mismatch(pair) <= std::min(best[pair.first], best[pair.second])) spacings.push_back(pair.distance);
  }
  std::sort(spacings.begin(), spacings.end());
  return std::clamp(spacings[spacings.size() / 2], 0.6, 1.0);
}

}  // namespace

PairFeatures recording_features(const ResampledTracks& resampled) {
  std::set<std::pair<size_t, size_t>> neighbours;
  for_each_window(resampled, [&](const CrowdWindow& window) {
    for (const auto& [i, j] : neighbour_pairs(find_nearest_neighbours(window)))
      neighbours.emplace(window[i].id, window[j].id);
  });
  std::vector<PairStatistics> pairs;
  for (const auto& [first, second] : neighbours) {
    const PairStatistics pair = pair_statistics(resampled, first, second);
    if (pair.distance <= kNeighbourRadiusMetres) pairs.push_back(pair);
  }
  const double spacing = typical_spacing(pairs, resampled.size());
  PairFeatures table;
  for (const PairStatistics& pair : pairs) {
    const std::array<double, 5> features = {
        1, std::log(std::max(pair.distance, kMinDistanceMetres) / spacing), pair.overlap, pair.relative_speed,
        std::log1p(std::min(pair.walked_metres + kMetresPerSecondStanding * pair.seconds, kMaxWalkedMetres))};
    table.features_per_pair = features.size();
    table.pairs.push_back(scored_pair(pair.first, pair.second, 0));
    table.features.insert(table.features.end(), features.begin(), features.end());
  }
  return table;
}

}  // namespace crowdcheck::grouping
