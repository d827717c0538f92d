// Closed-loop trials: a party takes advice, frame after frame, on its way through a crowd that does not make way.
// The same walks are taken by two simple rules, to compare with.
#pragma once

#include <array>
#include <atomic>
#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "models/tracks.h"
#include "planner/situation.h"

namespace crowdcheck::planner {

// One walk.
struct Episode {
  std::shared_ptr<const Tracks> crowd;
  double start_time = 0;  // On the clock of the tracks.
  std::vector<Member> party;
  Destination goal;
};

// Makes walk k. Several threads call it at once.
using Episodes = std::function<Episode(uint64_t k)>;

// Walks of at least 6 m against the flow of a recording: from where someone left it to where they entered, at a time
// when several people are in view. Throws Error if the recording has none.
Episodes replayed_episodes(std::shared_ptr<const Tracks> crowd, const Scene& place, int party_size,
                           const Options& options);

// The walk of a scene's person and their group, through run k of everyone else. Throws Error as situation_of() does.
Episodes simulated_episodes(const Scene& scene, const std::string& user, const std::optional<Destination>& goal,
                            const Options& options, Warnings& warnings);

enum class Rule { kPlanner, kSocialForce, kStraight };
inline constexpr std::array<std::string_view, 3> kRuleNames = {"planner", "social-force", "straight"};

struct TrialOptions {
  uint64_t walks = 100;
  double interval = 0.4;   // Seconds between views.
  bool anonymous = false;  // The views have no ids for strangers,
  double noise = 0;        // positions that are off by this many metres,
  double misses = 0;       // and lack this share of the strangers.
  std::optional<int> threads;
  const std::atomic<bool>* interrupt = nullptr;
  std::function<void(uint64_t walks_done)> on_progress;  // Called by one thread at a time.
};

// Someone who comes into a recording's view less than this long before a contact could not have been avoided.
inline constexpr double kNoticeSeconds = 0.8;

// A walk is given up after this many times as long as it takes on an empty floor.
inline constexpr double kPatience = 3;

// A party counts as apart if a member is ever farther than this many metres from all the others.
inline constexpr double kApartMetres = 2;

struct RuleScore {
  uint64_t walks = 0;
  uint64_t with_contact = 0;  // Of a member's body with a stranger's.
  uint64_t apart = 0;
  uint64_t arrived = 0;
  double time_ratio = 0;  // The mean against the route on an empty floor at full speed; kPatience if given up.
};

struct TrialSummary {
  std::array<RuleScore, kRuleNames.size()> scores;  // By Rule.
  std::vector<double> decision_seconds;             // Ascending.
  bool interrupted = false;
};

// Throws Error for bad options or constraints.
TrialSummary run_trial(const Scene& place, const Episodes& episodes, const Constraints& constraints,
                       const Options& options, const TrialOptions& trial);

}  // namespace crowdcheck::planner
