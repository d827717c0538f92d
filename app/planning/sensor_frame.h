// One frame of a stream, as a caller of the libraries gives it. The command line reads the same from a line of JSON.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "planner/online_planner.h"

namespace crowdcheck::app {

// The fields mean what those of the planner's view mean, but a goal is not yet looked up, and nothing is checked.
struct SensorFrame {
  struct SeenPerson {
    Vec2 at;
    std::optional<Vec2> velocity;
    std::optional<std::string> id;
  };

  double time = 0;
  Vec2 at;
  std::optional<Vec2> velocity;
  std::optional<std::variant<Vec2, std::string>> goal;  // This is a point or the name of a zone.
  std::vector<SeenPerson> people;
  std::optional<std::vector<std::string>> companions;
  bool reset = false;
};

// Throws Error for a number that is not finite, an unknown zone, a bad id, and too many people.
planner::View view_of(const SensorFrame& frame, std::span<const Zone> zones);

}  // namespace crowdcheck::app
