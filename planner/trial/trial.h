// Closed-loop trials, in which a party takes advice frame after frame on its way through a crowd that does not make
// way. For comparison, two simple policies walk the same episodes.
#pragma once

#include <array>
#include <atomic>
#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "models/recordings/tracks.h"
#include "planner/situation.h"

namespace crowdcheck::planner {

// The setting of one episode: a party that walks to its goal through a recorded or simulated crowd.
struct TrialEpisode {
  std::shared_ptr<const Tracks> crowd;
  double start_time = 0;  // In seconds, on the clock of the crowd's tracks.
  std::vector<PartyMember> party;
  Destination goal;
};

// Makes episode k. Several threads call it at once.
using EpisodeGenerator = std::function<TrialEpisode(uint64_t k)>;

// Makes walks of at least 6 m against the flow of a recording: from where someone left the view to where they entered
// it, at a time when several people are in view. Throws Error if the recording has no such walk.
EpisodeGenerator replayed_episodes(std::shared_ptr<const Tracks> crowd, const Scene& environment, int party_size,
                                   const PlannerOptions& options);

// Episode k is the walk of a scene's person and their group through run k of everyone else. Throws Error as
// situation_of() does.
EpisodeGenerator simulated_episodes(const Scene& scene, const std::string& user, const std::optional<Destination>& goal,
                                    const PlannerOptions& options, Warnings& warnings);

enum class TrialPolicy { kPlanner, kSocialForce, kStraight };
inline constexpr std::array<std::string_view, 3> kPolicyNames = {"planner", "social-force", "straight"};

struct TrialOptions {
  uint64_t walks = 100;
  double view_interval_seconds = 0.4;
  bool anonymous = false;    // Whether the views leave out the ids of strangers.
  double noise_metres = 0;   // The standard deviation of the error in a stranger's position.
  double miss_fraction = 0;  // The probability that a view misses a stranger.
  std::optional<int> threads;
  const std::atomic<bool>* interrupt = nullptr;
  std::function<void(uint64_t walks_done)> on_progress;  // Called by one thread at a time.
};

// Contact with someone who came into view less than this long before could not have been avoided, and is not counted.
inline constexpr double kMinNoticeSeconds = 0.8;

// A walk is given up after this many times as long as it takes on an empty floor.
inline constexpr double kMaxTimeRatio = 3;

// A party counts as separated if a member is ever farther than this from all the others.
inline constexpr double kSeparationMetres = 2;

struct PolicyScore {
  uint64_t walks = 0;
  uint64_t with_contact = 0;  // Walks in which a member's body touched a stranger's.
  uint64_t separated = 0;
  uint64_t arrived = 0;
  // The mean ratio of a walk's time to that of its route at full speed on an empty floor. A walk that was given up
  // counts as kMaxTimeRatio.
  double time_ratio = 0;
};

struct TrialSummary {
  std::array<PolicyScore, kPolicyNames.size()> scores;  // Indexed by TrialPolicy.
  std::vector<double> decision_seconds;                 // In ascending order.
  bool interrupted = false;
};

// Throws Error for bad options or constraints.
TrialSummary run_trial(const Scene& environment, const EpisodeGenerator& episodes, const Constraints& constraints,
                       const PlannerOptions& options, const TrialOptions& trial);

}  // namespace crowdcheck::planner
