// Turns a scene with labelled groups into test cases for group inference, and searches for the setting that does best
// on them.
#pragma once

#include <span>
#include <vector>

#include "models/inference/groups/group_score.h"
#include "models/inference/groups/methods.h"

namespace crowdcheck::fit {

// Either the recent past of one frame (`window`) or a whole recording (`paths`), with its true groups.
struct Question {
  grouping::Window window;
  grouping::Paths paths;
  IdGroups truth;  // The members are indices into `window` or `paths`.

  [[nodiscard]] bool is_whole() const { return !paths.empty(); }
  [[nodiscard]] size_t people() const { return is_whole() ? paths.size() : window.size(); }
  [[nodiscard]] std::vector<PairScore> answer(GroupMethod method, const grouping::Setting& setting) const;
  [[nodiscard]] bool together(const PairScore& pair) const;
};

using Trial = std::vector<Question>;  // All the cases of one scene.

Trial whole_trial(const Tracks& tracks);
// Makes a case of every third frame. The cases take the look-back times, in seconds, in turn.
Trial moment_trial(const Tracks& tracks, std::span<const double> look_backs);

struct Outcome {
  Accuracy pairwise;    // It is computed over the pairs of all cases together.
  double mitre_f1 = 0;  // The mean over the cases.
};

Outcome run_trial(const Trial& trial, GroupMethod method, const grouping::Setting& setting);

// Element k of the result is fitted to all scenes but the k-th, and a last element to all of them. The weights of
// `auto` are fitted to `training_scenes`. Every other number is chosen from a grid, for the best mean pairwise F1 on
// `scenes`.
std::vector<grouping::Setting> fit_settings(GroupMethod method, std::span<const Trial> lessons,
                                            std::span<const Trial> trials);

}  // namespace crowdcheck::fit
