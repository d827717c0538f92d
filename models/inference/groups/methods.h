// The methods behind group_inference.h, with their parameters exposed for tests and for the program that fits them.
// Each method scores pairs, and link_pairs() then makes the groups.
#pragma once

#include <vector>

#include "models/inference/groups/linkage.h"
#include "models/inference/groups/resampled_tracks.h"
#include "models/inference/groups/track_history.h"

namespace crowdcheck::grouping {

struct MethodParameters {
  double threshold = 0;         // For kmeans this is theta_group, in m/s; for social-force theta_dist, in m.
  std::vector<double> weights;  // For auto, there is one weight for each feature.
  LinkageThresholds linkage;
};

const MethodParameters& fitted_for_windows(GroupMethod method);
const MethodParameters& fitted_for_recordings(GroupMethod method);

// All the following return pairs in ascending order, whose ids are indices into the window or the tracks.

// Given-Wilson et al., algorithm 3. Scores 1 for neighbours in one cluster.
std::vector<PairScore> kmeans_pairs(const CrowdWindow& window, double theta_group);

// Sochman and Hogg. Scores A / (1 + A), where A is the mean link confidence of the last 2 s, in m/s^2.
std::vector<PairScore> social_force_pairs(const CrowdWindow& window, double theta_dist);

// Coherent filtering. Scores (1 + g) / 2 for invariant neighbours, where g is the correlation of their velocities.
std::vector<PairScore> coherent_pairs(const CrowdWindow& window);
inline constexpr double kCoherentLinkScore = 0.6;  // The score at which g equals the paper's lambda = 0.2.
inline constexpr size_t kCoherentNeighbours = 10;  // The paper's K.
inline constexpr size_t kCoherentSteps = 1;        // The paper's d.

std::vector<PairScore> score_window(const CrowdWindow& window, GroupMethod method, const MethodParameters& parameters);
std::vector<PairScore> score_recording(const ResampledTracks& resampled, GroupMethod method,
                                       const MethodParameters& parameters);

inline PairScore scored_pair(size_t first, size_t second, double score) {
  return {static_cast<int64_t>(first), static_cast<int64_t>(second), score};
}

}  // namespace crowdcheck::grouping
