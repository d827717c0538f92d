// Checks that the people in a recording move at plausible speeds, which reveals a wrong unit or frame rate.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "models/recordings/tracks.h"

namespace crowdcheck::io {

std::optional<double> median_of(std::vector<double> values);

// Speeds are in metres a second, measured between consecutive positions of a person. Each is absent if there is nothing
// to measure.
struct SpeedStatistics {
  std::optional<double> median;
  std::optional<double> median_top;            // The median of each person's top speed.
  std::optional<double> median_top_of_movers;  // The same, among those who end at least 2 m from their start.

  // This is stricter than warn_of_implausible_speeds(), which accepts runners and people who stand still.
  [[nodiscard]] bool are_walking_speeds() const;
};

SpeedStatistics speed_statistics(const Tracks& tracks);

void warn_of_implausible_speeds(const Tracks& tracks, const std::string& file, Warnings& warnings);

}  // namespace crowdcheck::io
