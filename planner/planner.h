// Which way should they step now? The reactive planner of Given-Wilson, Legay, Sedwards and Zendra (algorithms 1 and
// 4): a model for each move, the checker on each model, and the best move tailored to the user.
#pragma once

#include "logic/parse/parsed_sources.h"
#include "planner/deadline.h"
#include "planner/floor.h"
#include "planner/situation.h"

namespace crowdcheck::planner {

class Planner {
 public:
  // Of `place` it takes the walls, zones and model, and none of the people. Throws Error for bad options.
  Planner(Scene place, Constraints constraints, Options options);

  // Throws Error if the constraints do not suit the situation, or the others cannot be simulated. Calls with a
  // different `turn` draw different futures.
  Advice decide(const Situation& situation, uint64_t turn, const Deadline& deadline);
  Advice decide(const Situation& situation) { return decide(situation, 0, start_clock()); }

  [[nodiscard]] Deadline start_clock() const {
    return Deadline(options_.runs ? std::nullopt : options_.deadline_seconds);
  }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] const Scene& place() const { return place_; }

 private:
  Scene place_;
  logic::ParsedSources constraints_;
  Options options_;
  Floor floor_;
};

// The situation of a named or observed person of a scene, at its start, with their group as the party. Throws Error
// if there is no such person, or if they have nowhere to go and no `goal` is given.
Situation situation_of(const Scene& scene, const std::string& user, const std::optional<Destination>& goal = {});

}  // namespace crowdcheck::planner
