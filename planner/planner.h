// Advises a party on its next move. This is the reactive planner of Given-Wilson, Legay, Sedwards and Zendra
// (algorithms 1 and 4): it makes a model for each move, runs the checker on each model, and adapts the best move to the
// user.
#pragma once

#include "logic/parse/parsed_sources.h"
#include "planner/deadline.h"
#include "planner/navigator.h"
#include "planner/situation.h"

namespace crowdcheck::planner {

class Planner {
 public:
  // It uses the walls, zones and model of `environment`, but none of its people. The constraints and their imports are
  // parsed here, once; any error in them is thrown by decide(). Throws Error for bad options.
  Planner(Scene environment, Constraints constraints, PlannerOptions options);

  // Binds the constraints to the people of the situation, and chooses a move. Calls with a different `decision_number`
  // draw different random futures. Throws Error if the constraints are faulty or do not suit the situation, or if the
  // other people cannot be simulated.
  Advice decide(const Situation& situation, uint64_t decision_number, const Deadline& deadline);
  Advice decide(const Situation& situation) { return decide(situation, 0, start_deadline()); }

  // Starts the deadline of one decision. It has no limit if the number of runs is fixed.
  [[nodiscard]] Deadline start_deadline() const {
    return Deadline(options_.runs ? std::nullopt : options_.deadline_seconds);
  }
  [[nodiscard]] const PlannerOptions& options() const { return options_; }
  [[nodiscard]] const Scene& environment() const { return environment_; }

 private:
  Scene environment_;
  logic::ParsedSources constraints_;
  PlannerOptions options_;
  Navigator navigator_;
};

// The situation of a named or observed person of a scene, at its start, with their group as the party. Throws Error
// if there is no such person, or if they have nowhere to go and no `goal` is given.
Situation situation_of(const Scene& scene, const std::string& user, const std::optional<Destination>& goal = {});

}  // namespace crowdcheck::planner
