// A labelled scene as questions with known answers, and the search for the setting that answers them best.
#pragma once

#include <span>
#include <vector>

#include "models/inference/groups/group_score.h"
#include "models/inference/groups/methods.h"

namespace crowdcheck::fit {

// Either a moment or a whole recording.
struct Question {
  grouping::Window window;
  grouping::Paths paths;
  IdGroups truth;  // Of indices into whichever it is.

  [[nodiscard]] bool is_whole() const { return !paths.empty(); }
  [[nodiscard]] size_t people() const { return is_whole() ? paths.size() : window.size(); }
  [[nodiscard]] std::vector<PairScore> answer(GroupMethod method, const grouping::Setting& setting) const;
  [[nodiscard]] bool together(const PairScore& pair) const;
};

using Trial = std::vector<Question>;  // Those of one scene.

Trial whole_trial(const Tracks& tracks);
// Every third frame, with the look-backs in turn.
Trial moment_trial(const Tracks& tracks, std::span<const double> look_backs);

struct Outcome {
  Accuracy pairwise;    // Of the pairs of all questions, pooled.
  double mitre_f1 = 0;  // The mean over the questions.
};

Outcome run_trial(const Trial& trial, GroupMethod method, const grouping::Setting& setting);

// [k] is fitted on all scenes but the k-th, and one more on all of them. The weights of `auto` are fitted to
// `lessons`; every other number is the one on a grid with the best mean pairwise F1 on `trials`.
std::vector<grouping::Setting> fit_settings(GroupMethod method, std::span<const Trial> lessons,
                                            std::span<const Trial> trials);

}  // namespace crowdcheck::fit
