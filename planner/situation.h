// The planner's input (a Situation), its options, and its output (Advice). The user is the person who is advised, and
// the party is the user together with their companions. Lengths are in metres, and velocities in m/s.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "checker/statistics/binomial_intervals.h"
#include "logic/property.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::planner {

struct PartyMember {
  std::string id;
  Vec2 position;
  Vec2 velocity;
  double radius = 0.2;
  std::string group;  // The group and the tags only give the constraints more names to use.
  std::vector<std::string> tags;
};

// The goal of a party: a zone, or a point with the circle within which one has arrived there.
struct Destination {
  static constexpr double kReachMetres = 0.3;

  Shape region;
  bool is_point = false;

  static Destination at(Vec2 point) { return {Circle{point, kReachMetres}, true}; }
  [[nodiscard]] Vec2 point() const { return std::get<Circle>(region).centre; }

  friend bool operator==(const Destination&, const Destination&) = default;
};

struct Situation {
  std::vector<PartyMember> party;  // The user comes first.
  Destination goal;
  std::vector<Person> people;  // The other people who are known individually.
  std::vector<Crowd> crowds;   // The other people who are drawn afresh in each run.

  // The party's velocity in the last advice. The planner favours moves near it, so that advice does not flip back and
  // forth.
  std::optional<Vec2> previous_velocity;

  // The present time in seconds, on the clock that times the scene's objects. By default it is the scene's start time.
  std::optional<double> time = std::nullopt;
};

// The moves to choose from. A move holds one velocity for a while, and then follows the route at full speed.
struct MoveSet {
  int directions = 16;  // They surround the route's direction, and lie closer together near it.
  std::vector<double> speed_fractions = {1, 0.6};  // Fractions of the full speed. Stopping is always a move too.
  std::vector<double> hold_seconds = {1, 2};
};

// How the party responds to advice.
struct UserResponse {
  double max_speed = 1.2;            // In m/s.
  double radius = 0.2;               // The body radius of a user who is not a person of a scene.
  double lag_seconds = 0.3;          // The time constant of a change of velocity.
  double delay_seconds = 0;          // For this long after advice, the party carries on as it was.
  double compliance = 1;             // The fraction of an advised departure from the route that it carries out.
  double velocity_deviation = 0.04;  // The standard deviation of its velocity about the intended one, in m/s.
};

// The properties that advice should keep to. All of their queries must hold. Besides the scene's names, they may use
// `user`, `party` and `goal`.
struct Constraints {
  std::vector<std::shared_ptr<const Source>> sources;
  logic::ParseOptions parsing;
};

struct PlannerOptions {
  MoveSet moves;
  UserResponse response;
  double step_seconds = 0.1;   // The time between the states that the constraints see.
  double horizon_seconds = 3;  // Operators without a bound end at this time.
  double tolerance = 0.15;     // A move whose probability is within this of the best counts as equally safe.
  double epsilon = 0.05;       // The advised move's probability is estimated to within this, if time allows.
  double alpha = 0.05;         // The probability that a confidence interval misses.
  uint64_t seed = 0;

  // If it is set, each move and each probability gets this many runs. Advice is then reproducible, whatever the
  // deadline.
  std::optional<uint64_t> runs;
  std::optional<double> deadline_seconds;

  bool rank_all = false;  // Estimates every move's probability, and not only the advised one's.
};

// Throws Error for an option that is out of range, and names it as the command line does.
void validate(const PlannerOptions& options);

struct Move {
  Vec2 velocity;            // The velocity of the party as a whole.
  double turn_radians = 0;  // The angle to the left of the route.
  double hold_seconds = 0;  // Infinite for waiting until further notice; 0 for following the route.

  [[nodiscard]] bool stops() const { return velocity == Vec2{}; }
};

struct RatedMove {
  Move move;
  Vec2 user_velocity;          // It is corrected for the user's position in the party.
  double seconds_to_goal = 0;  // This assumes that the way is clear after the move.
  checker::Tally tally;        // Counts the runs in which the constraints hold. None of them was used to choose.
  checker::Interval interval;

  [[nodiscard]] double probability() const {
    return static_cast<double>(tally.successes) / static_cast<double>(tally.runs);
  }
};

struct Advice {
  RatedMove best;
  // With PlannerOptions::rank_all: the advised move, then the others by probability.
  std::vector<RatedMove> ranking;
  uint64_t runs = 0;             // The total over all moves, including the runs used to choose.
  double seconds_per_batch = 0;  // The time that kLanes runs took.
  // Every move was likely to break the constraints, and this one breaks them by least.
  bool chosen_by_robustness = false;
  bool arrived = false;
  bool no_route = false;  // The goal cannot be reached from here, so the advice is to stop.
  Warnings warnings;
};

}  // namespace crowdcheck::planner
