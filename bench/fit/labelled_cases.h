// Turns a scene with labelled groups into test cases for group inference, and searches for the setting that does best
// on them.
#pragma once

#include <span>
#include <vector>

#include "models/inference/groups/group_score.h"
#include "models/inference/groups/methods.h"

namespace crowdcheck::fit {

// Either the recent past of one frame (`window`) or a whole recording (`resampled`), with its true groups.
struct LabelledCase {
  grouping::CrowdWindow window;
  grouping::ResampledTracks resampled;
  IdGroups true_groups;  // The members are indices into `window` or `resampled`.

  [[nodiscard]] bool is_whole_recording() const { return !resampled.empty(); }
  [[nodiscard]] size_t people_count() const { return is_whole_recording() ? resampled.size() : window.size(); }
  [[nodiscard]] std::vector<PairScore> score_pairs(GroupMethod method, const grouping::MethodParameters& setting) const;
  [[nodiscard]] bool is_true_pair(const PairScore& pair) const;
};

using SceneCases = std::vector<LabelledCase>;  // All the cases of one scene.

SceneCases recording_cases(const Tracks& tracks);
// Makes a case of every third frame. The cases take the look-back times, in seconds, in turn.
SceneCases window_cases(const Tracks& tracks, std::span<const double> look_backs);

struct CaseAccuracy {
  PrecisionRecall pairwise;  // It is computed over the pairs of all cases together.
  double mitre_f1 = 0;       // The mean over the cases.
};

CaseAccuracy evaluate_setting(const SceneCases& cases, GroupMethod method, const grouping::MethodParameters& setting);

// Element k of the result is fitted to all scenes but the k-th, and a last element to all of them. The weights of
// `auto` are fitted to `training_scenes`. Every other number is chosen from a grid, for the best mean pairwise F1 on
// `scenes`.
std::vector<grouping::MethodParameters> fit_settings(GroupMethod method, std::span<const SceneCases> training_scenes,
                                                     std::span<const SceneCases> scenes);

}  // namespace crowdcheck::fit
