// Who walks with whom, from positions alone: frame by frame, at one frame of a recording, or over all of it.
// Equal input gives equal answers, whatever the order of the people in a frame. docs/guides/groups.md has the methods.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "base/vec2.h"
#include "models/tracks.h"

namespace crowdcheck {

enum class GroupMethod { kAuto, kKMeans, kSocialForce, kCoherent };
inline constexpr std::array<std::string_view, 4> kGroupMethodNames = {"auto", "kmeans", "social-force", "coherent"};

struct PersonAt {
  int64_t id = 0;
  Vec2 at;
};

// Disjoint groups of two or more. Ids ascend within a group, and groups ascend by their first id.
using IdGroups = std::vector<std::vector<int64_t>>;

struct PairScore {
  int64_t first = 0;  // Less than `second`.
  int64_t second = 0;
  double score = 0;  // From 0 to 1. For kAuto the probability that the two are companions; otherwise a confidence.

  friend bool operator==(const PairScore&, const PairScore&) = default;
};

struct Grouping {
  IdGroups groups;
  std::vector<PairScore> pairs;  // Ascending by ids. A pair that is left out scores 0.

  friend bool operator==(const Grouping&, const Grouping&) = default;
};

// Groups from the past alone, at any frame rate, even or not. Time and memory go with the number of people in view.
class GroupFinder {
 public:
  explicit GroupFinder(GroupMethod method = GroupMethod::kAuto);
  GroupFinder(GroupFinder&& other) noexcept;
  GroupFinder& operator=(GroupFinder&& other) noexcept;
  ~GroupFinder();

  // Takes everyone in view at `time`, in seconds. Someone who is missing for up to 2 s keeps their past.
  // Throws Error, and changes nothing, if the time is not later than the last, an id comes twice or a number is not
  // finite or absurdly large. To start again, assign a new finder.
  void update(double time, std::span<const PersonAt> people);

  // Among the people of the last frame. Valid until the next update.
  [[nodiscard]] const IdGroups& groups() const;
  [[nodiscard]] const std::vector<PairScore>& pairs() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// In the next two, an id is an index into Tracks::people.

// One answer for a whole recording.
Grouping find_groups(const Tracks& tracks, GroupMethod method = GroupMethod::kAuto);

inline constexpr double kGroupLookBackSeconds = 3.2;

// Among the people of tracks.frames[frame], from that frame and those of the `look_back` seconds before it.
// No method looks further back than the default, with which the answer is that of a GroupFinder fed those frames.
Grouping find_groups_at(const Tracks& tracks, size_t frame, GroupMethod method = GroupMethod::kAuto,
                        double look_back = kGroupLookBackSeconds);

// The groups that TrackedPerson::group names, as indices into Tracks::people.
IdGroups labelled_groups(const Tracks& tracks);

// `groups` without those who are not in the frame: the truth to score find_groups_at against.
IdGroups groups_in_view(const IdGroups& groups, const Frame& frame);

// A ratio with nothing to count is 1: finding no groups where there are none is right.
struct Accuracy {
  double precision = 1;
  double recall = 1;
  double f1 = 1;
};

// What comes of calling every pair that scores `threshold` or more companions.
struct DetPoint {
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
  Accuracy pairwise;
  Accuracy mitre;             // Group-Mitre: counts the links of spanning trees, and a link for each person alone.
  std::vector<DetPoint> det;  // By descending threshold; at most 100 points.
};

// `people` is how many people there are in all, in a group or not.
GroupScore score_groups(const Grouping& found, const IdGroups& truth, size_t people);

}  // namespace crowdcheck
