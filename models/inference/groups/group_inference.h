// Infers who walks with whom from positions alone: frame by frame, at one frame of a recording, or over all of it.
// Equal input gives equal answers, whatever the order of the people in a frame. See docs/reference/inference.md.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "base/vec2.h"
#include "models/recordings/tracks.h"

namespace crowdcheck {

enum class GroupMethod { kAuto, kKMeans, kSocialForce, kCoherent };
inline constexpr std::array<std::string_view, 4> kGroupMethodNames = {"auto", "kmeans", "social-force", "coherent"};

struct IdentifiedPosition {
  int64_t id = 0;
  Vec2 position;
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

// Infers groups frame by frame from the past alone, at any frame rate, even or not. Its time and memory grow with the
// number of people in view.
class GroupFinder {
 public:
  explicit GroupFinder(GroupMethod method = GroupMethod::kAuto);
  GroupFinder(GroupFinder&& other) noexcept;
  GroupFinder& operator=(GroupFinder&& other) noexcept;
  ~GroupFinder();

  // Takes everyone in view at `time`, in seconds. Someone who is missing for up to 2 s keeps their past.
  // Throws Error, and changes nothing, if the time is not later than the last, an id comes twice or a number is not
  // finite or absurdly large. To start again, assign a new finder.
  void update(double time, std::span<const IdentifiedPosition> people);

  // Both are about the people of the last frame, and are valid until the next update.
  [[nodiscard]] const IdGroups& groups() const;
  [[nodiscard]] const std::vector<PairScore>& pairs() const;

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

// In the results of find_groups() and find_groups_at(), an id is an index into Tracks::people.

// Finds one set of groups for a whole recording.
Grouping find_groups(const Tracks& tracks, GroupMethod method = GroupMethod::kAuto);

inline constexpr double kGroupLookBackSeconds = 3.2;

// Finds the groups among the people of tracks.frames[frame], from that frame and those of the `look_back` seconds
// before it. No method looks further back than the default, with which the answer is that of a GroupFinder fed those
// frames.
Grouping find_groups_at(const Tracks& tracks, size_t frame, GroupMethod method = GroupMethod::kAuto,
                        double look_back = kGroupLookBackSeconds);

}  // namespace crowdcheck
