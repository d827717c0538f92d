// Whether people in a recording move at the speeds of people.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "models/tracks.h"

namespace crowdcheck::io {

std::optional<double> median_of(std::vector<double> values);

// In metres a second, over the steps from one sighting of a person to their next. Absent if there are none.
struct Speeds {
  std::optional<double> median;
  std::optional<double> median_top;            // Of each person's fastest step.
  std::optional<double> median_top_of_movers;  // The same among those who get somewhere.

  // Stricter than warn_of_odd_speeds(), which lets runners and people who stand pass.
  [[nodiscard]] bool are_of_walkers() const;
};

Speeds speeds_of(const Tracks& tracks);

// Speeds far from walking usually mean a wrong unit or frame rate.
void warn_of_odd_speeds(const Tracks& tracks, const std::string& file, Warnings& warnings);

}  // namespace crowdcheck::io
