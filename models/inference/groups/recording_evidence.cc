// Computes the classifier's features, over a whole recording, for each pair of people who were ever neighbours.
#include <algorithm>
#include <set>

#include "models/inference/groups/classifier.h"
#include "models/inference/groups/methods.h"
#include "models/inference/groups/nearby.h"

namespace crowdcheck::grouping {
namespace {

// Relative velocity is measured over this many steps, to see past the sway of a stride.
constexpr size_t kDriftSteps = 3;
// Standing together for a second counts as much as walking this many metres together.
constexpr double kStandingWorth = 0.1;
// A longer walk together counts as this many metres. Otherwise any spacing would pass in a long enough recording.
constexpr double kLongWalk = 20;
// People who are closer than this count as being this far apart.
constexpr double kShoulderToShoulder = 0.4;

struct Acquaintance {
  size_t first = 0;
  size_t second = 0;
  double distance = 0;  // Their mean distance while both are in view.
  double overlap = 0;   // The time when both are in view, as a share of the time when either is.
  double drift = 0;     // Their mean relative speed.
  double walked = 0;    // The distance travelled by the point midway between them.
  double seconds = 0;
};

Acquaintance acquaintance_of(const Paths& paths, size_t first, size_t second) {
  const auto shared = shared_steps(paths[first], paths[second]);
  const size_t count = shared.size();
  const size_t lag = std::min(kDriftSteps, count - 1);
  const auto offset = [&](size_t k) { return shared[k].first - shared[k].second; };
  const auto middle = [&](size_t k) { return (shared[k].first + shared[k].second) / 2; };
  Acquaintance pair = {first, second};
  for (size_t k = 0; k < count; ++k) {
    pair.distance += norm(offset(k)) / count;
    if (k > 0) pair.walked += norm(middle(k) - middle(k - 1));
    if (lag > 0 && k >= lag) pair.drift += norm(offset(k) - offset(k - lag)) / (lag * kStepSeconds * (count - lag));
  }
  pair.overlap = static_cast<double>(count) / (paths[first].size() + paths[second].size() - count);
  pair.seconds = count * kStepSeconds;
  return pair;
}

// Estimates how far apart companions walk in this scene, which varies with the room they have and with the camera's
// calibration. It is the median over evident couples, who are each other's best match. Five prior values steady the
// median in a short recording.
double usual_spacing(std::span<const Acquaintance> pairs, size_t count) {
  const auto mismatch = [](const Acquaintance& pair) {
    return pair.distance + 2 * (1 - pair.overlap) + 2 * pair.drift;
  };
  std::vector<double> best(count, HUGE_VAL);
  for (const Acquaintance& pair : pairs) {
    for (const size_t person : {pair.first, pair.second}) best[person] = std::min(best[person], mismatch(pair));
  }
  std::vector<double> spacings = {0.7, 0.75, 0.8, 0.85, 0.9};
  for (const Acquaintance& pair : pairs) {
    const bool evident = pair.overlap > 0.8 && pair.distance < 1.5 && pair.walked > 3.5;
    if (evident && mismatch(pair) <= std::min(best[pair.first], best[pair.second])) spacings.push_back(pair.distance);
  }
  std::sort(spacings.begin(), spacings.end());
  return std::clamp(spacings[spacings.size() / 2], 0.6, 1.0);
}

}  // namespace

Evidence recording_evidence(const Paths& paths) {
  std::set<std::pair<size_t, size_t>> neighbours;
  for_each_window(paths, [&](const Window& window) {
    for (const auto& [i, j] : nearby_pairs(find_nearby(window))) neighbours.emplace(window[i].id, window[j].id);
  });
  std::vector<Acquaintance> pairs;
  for (const auto& [first, second] : neighbours) {
    const Acquaintance pair = acquaintance_of(paths, first, second);
    if (pair.distance <= kReachMetres) pairs.push_back(pair);
  }
  const double spacing = usual_spacing(pairs, paths.size());
  Evidence evidence;
  for (const Acquaintance& pair : pairs) {
    const std::array<double, 5> features = {
        1, std::log(std::max(pair.distance, kShoulderToShoulder) / spacing), pair.overlap, pair.drift,
        std::log1p(std::min(pair.walked + kStandingWorth * pair.seconds, kLongWalk))};
    evidence.width = features.size();
    evidence.pairs.push_back(scored_pair(pair.first, pair.second, 0));
    evidence.features.insert(evidence.features.end(), features.begin(), features.end());
  }
  return evidence;
}

}  // namespace crowdcheck::grouping
