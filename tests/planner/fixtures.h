// Fixtures for the planner's tests: constraints, options, situations, and a party that follows its advice.
#pragma once

#include <fstream>
#include <sstream>

#include "planner/online_planner.h"
#include "tests/support/scenes.h"

namespace crowdcheck::planner {

// The library's `planning` constraints, followed by the text `more`.
inline Constraints planning_constraints(const std::string& more = "") {
  std::stringstream library;
  library << std::ifstream(CROWDCHECK_SOURCE "/properties/planning.bltl").rdbuf();
  return {{std::make_shared<Source>(Source{"planning", library.str() + more})}, {}};
}

inline PlannerOptions fixed_runs(uint64_t runs = 32) {
  PlannerOptions options;
  options.runs = runs;
  return options;
}

inline Scene open_floor() {
  Scene place;
  place.kind = "constant-velocity";
  return place;
}

inline Situation lone_user(Vec2 at, Vec2 goal) {
  return {{{"me", at, {}, 0.2, {}, {}}}, Destination::at(goal), {}, {}, {}};
}

// Asks for advice every 0.4 s and moves the party by it, while the other people keep their velocities. Returns the
// user's path.
inline std::vector<Vec2> follow_advice(Planner& planner, Situation& situation, double seconds) {
  std::vector<Vec2> path;
  for (uint64_t turn = 0; static_cast<double>(turn) * 0.4 < seconds; ++turn) {
    const Advice advice = planner.decide(situation, turn, {});
    if (advice.arrived) break;
    situation.previous_velocity = advice.best.move.velocity;
    for (int tick = 0; tick < 4; ++tick) {
      for (PartyMember& member : situation.party) {
        const Vec2 advised_velocity =
            &member == situation.party.data() ? advice.best.user_velocity : advice.best.move.velocity;
        member.velocity += (1 - std::exp(-0.1 / 0.3)) * (advised_velocity - member.velocity);
        member.position += 0.1 * member.velocity;
      }
      for (Person& other : situation.people)
        other.at = RandomVec2::fixed(other.at.centre() + 0.1 * other.velocity.centre());
      path.push_back(situation.party.front().position);
    }
  }
  return path;
}

}  // namespace crowdcheck::planner
