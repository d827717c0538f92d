#include "models/inference/groups/methods.h"

#include <algorithm>
#include <map>

#include "models/inference/groups/classifier.h"

namespace crowdcheck::grouping {

std::vector<PairScore> score_window(const CrowdWindow& window, GroupMethod method, const MethodParameters& parameters) {
  if (method == GroupMethod::kKMeans) return kmeans_pairs(window, parameters.threshold);
  if (method == GroupMethod::kSocialForce) return social_force_pairs(window, parameters.threshold);
  if (method == GroupMethod::kCoherent) return coherent_pairs(window);
  return classify_pairs(window_features(window), parameters.weights, window.size());
}

std::vector<PairScore> score_recording(const ResampledTracks& resampled, GroupMethod method,
                                       const MethodParameters& parameters) {
  if (method == GroupMethod::kAuto)
    return classify_pairs(recording_features(resampled), parameters.weights, resampled.size());
  // Sochman and Hogg take a pair's highest score. The other two papers treat single frames, so for them a pair scores
  // the time for which it is linked, as a share of the time when either is in view.
  const bool takes_highest_score = method == GroupMethod::kSocialForce;
  const double link = fitted_for_windows(method).linkage.min_link_score;
  std::map<std::pair<size_t, size_t>, double> totals;
  for_each_window(resampled, [&](const CrowdWindow& window) {
    for (const PairScore& pair : score_window(window, method, parameters)) {
      if (!takes_highest_score && pair.score < link) continue;
      double& total = totals[{window[pair.first].id, window[pair.second].id}];
      total = takes_highest_score ? std::max(total, pair.score) : total + 1;
    }
  });
  std::vector<PairScore> pairs;
  for (const auto& [ids, total] : totals) {
    const ResampledTrack& first = resampled[ids.first];
    const ResampledTrack& second = resampled[ids.second];
    const size_t steps = takes_highest_score ? 1 : first.size() + second.size() - shared_steps(first, second).size();
    pairs.push_back(scored_pair(ids.first, ids.second, total / steps));
  }
  return pairs;
}

}  // namespace crowdcheck::grouping
