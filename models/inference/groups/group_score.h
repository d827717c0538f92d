// Scores inferred groups against labelled ones: pair by pair, by the Group-Mitre measure, and as a detection error
// trade-off (DET) curve.
#pragma once

#include <cstdint>
#include <vector>

#include "models/inference/groups/group_inference.h"

namespace crowdcheck {

// The groups that TrackedPerson::group names, as indices into Tracks::people.
IdGroups labelled_groups(const Tracks& tracks);

// Returns `groups` without the people who are not in the frame. That is the truth to score find_groups_at() against.
IdGroups groups_in_view(const IdGroups& groups, const Frame& frame);

// A ratio with nothing to count is 1, since it is right to find no groups where there are none.
struct PrecisionRecall {
  double precision = 1;
  double recall = 1;
  double f1 = 1;
};

// The errors that result from taking every pair that scores `threshold` or more for companions.
struct DetCurvePoint {
  double threshold = 0;
  int64_t false_positives = 0;
  int64_t false_negatives = 0;
  double false_discovery_rate = 0;  // Of the pairs called companions, the share that are not.
  double miss_rate = 0;             // Of the true pairs, the share not called.
};

struct GroupScore {
  int64_t true_pairs = 0;
  int64_t found_pairs = 0;
  int64_t correct_pairs = 0;
  PrecisionRecall pairwise;
  PrecisionRecall mitre;  // Group-Mitre: counts the links of spanning trees, and a link for each person alone.
  std::vector<DetCurvePoint> det_curve;  // By descending threshold; at most 100 points.
};

// `people` is how many people there are in all, in a group or not.
GroupScore score_groups(const Grouping& found, const IdGroups& truth, size_t people);

}  // namespace crowdcheck
