// The data of a recording: either the positions of people, frame by frame, or a table of signals. Times are in seconds,
// and lengths in metres.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/vec2.h"

namespace crowdcheck {

struct TrackedPerson {
  std::string id;
  std::string group;  // This is empty if the person has no group, and likewise `crowd`.
  std::string crowd;
  std::vector<std::string> tags;
  std::optional<double> radius;
};

// One person in one frame.
struct PersonSighting {
  int person = 0;  // An index into Tracks::people.
  Vec2 position;
  Vec2 velocity;        // Meaningful if Tracks::has_velocity.
  double pressure = 0;  // Meaningful if Tracks::has_pressure.
  bool arrived = false;
};

struct Frame {
  double time = 0;
  std::vector<PersonSighting> sightings;  // In ascending order of person. It is empty if nobody was in view.
};

struct Tracks {
  std::vector<TrackedPerson> people;  // In order of first appearance.
  std::vector<Frame> frames;          // By ascending time. Where the file skips samples, there are empty frames.
  double interval = 0;                // The usual time between frames; 0 if there is only one.
  bool has_velocity = false;          // It is set only for a simulated run: other files' velocities may use the future.
  bool has_pressure = false;
  bool groups_known = false;  // If it is set, someone without a group is alone, and no groups are inferred.
};

struct Signals {
  std::vector<double> times;  // Ascending.
  double interval = 0;
  std::vector<std::string> names;
  std::vector<std::vector<double>> columns;  // [name][time]; NaN for an empty cell.
};

}  // namespace crowdcheck
