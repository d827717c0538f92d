// What the planner is asked, how it may answer, and what it answers.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "checker/intervals.h"
#include "logic/property.h"
#include "simulator/scene.h"

namespace crowdcheck::planner {

struct Member {
  std::string id;
  Vec2 at;
  Vec2 velocity;
  double radius = 0.2;
  std::string group;  // These two only give the constraints more names to use.
  std::vector<std::string> tags;
};

// A zone, or a point with the circle within which one has arrived there.
struct Destination {
  static constexpr double kReach = 0.3;

  Shape region;
  bool is_point = false;

  static Destination at(Vec2 point) { return {Circle{point, kReach}, true}; }
  [[nodiscard]] Vec2 point() const { return std::get<Circle>(region).centre; }

  friend bool operator==(const Destination&, const Destination&) = default;
};

struct Situation {
  std::vector<Member> party;  // The user first.
  Destination goal;
  std::vector<Person> people;  // Everyone else: those who are known,
  std::vector<Crowd> crowds;   // and those who are drawn afresh in each run.

  // The group's velocity in the last advice. The planner leans toward it, so that advice does not flip back and forth.
  std::optional<Vec2> previous;

  // On the clock of the place's objects, if it is not the place's own start time.
  std::optional<double> time = std::nullopt;
};

// A move holds one velocity for a while, and then follows the route at full speed.
struct MoveSet {
  int directions = 16;                    // Round the route's own, and closer together near it.
  std::vector<double> speeds = {1, 0.6};  // Shares of the full speed. Stopping is always a move too.
  std::vector<double> hold_seconds = {1, 2};
};

// How the party takes advice.
struct Response {
  double speed = 1.2;        // The fastest that it walks, m/s.
  double radius = 0.2;       // Of a user who is not a person of a scene.
  double lag_seconds = 0.3;  // The time constant of a change of velocity.
  double delay_seconds = 0;  // Until then it carries on as it was.
  double compliance = 1;     // The share of a departure from the route that it carries out.
  double drift = 0.04;       // The deviation of its velocity from the one intended, m/s.
};

// All of their queries must hold. `user`, `party` and `goal` are known to them.
struct Constraints {
  std::vector<std::shared_ptr<const Source>> sources;
  logic::ParseOptions parsing;
};

struct Options {
  MoveSet moves;
  Response response;
  double step = 0.1;           // Seconds between the states that the constraints see.
  double horizon_seconds = 3;  // Where operators without a bound end.
  double tolerance = 0.15;     // A move whose probability is this much below the best counts as safe as it.
  double epsilon = 0.05;       // The advised move's probability is known within this, time allowing.
  double alpha = 0.05;         // The risk that an interval misses.
  uint64_t seed = 0;

  // Takes this many runs for each move and for each probability. Answers are then reproducible, whatever the deadline.
  std::optional<uint64_t> runs;
  std::optional<double> deadline_seconds;

  bool rank_all = false;  // Gives every move's probability, and not only the advised one's.
};

// Throws Error, naming the option as the command line spells it.
void validate(const Options& options);

struct Move {
  Vec2 velocity;            // Of the party as a whole.
  double turn = 0;          // Radians to the left of the route.
  double hold_seconds = 0;  // Infinite for waiting until further notice; 0 for following the route.

  [[nodiscard]] bool stops() const { return velocity == Vec2{}; }
};

struct RatedMove {
  Move move;
  Vec2 user_velocity;        // Tailored to the user's place in the party.
  double seconds_to_go = 0;  // To the goal, if the way is clear after the move.
  checker::Tally tally;      // Of the runs in which the constraints hold; none of them was used to choose.
  checker::Interval interval;

  [[nodiscard]] double probability() const {
    return static_cast<double>(tally.successes) / static_cast<double>(tally.runs);
  }
};

struct Advice {
  RatedMove best;
  std::vector<RatedMove> ranking;  // With Options::rank_all: the advised move, then the others by probability.
  uint64_t runs = 0;               // Of all moves, choosing included.
  double seconds_a_batch = 0;      // What kLanes runs took.
  bool by_robustness = false;      // Every move was bad, and this one is the least so.
  bool arrived = false;
  bool no_route = false;  // The goal cannot be reached from here, so the advice is to stop.
  Warnings warnings;
};

}  // namespace crowdcheck::planner
