#include "io/tracks/speeds.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <vector>

namespace crowdcheck::io {
namespace {

constexpr double kSprintSpeed = 8;
constexpr double kFastestWalkSpeed = 2;
constexpr double kCrawlSpeed = 0.4;
constexpr double kLeastTravelMetres = 2;  // Someone who ends this far from their start counts as moving.

struct Journey {
  std::optional<Vec2> first;
  Vec2 last;
  size_t last_frame = 0;
  double top_speed = 0;
};

}  // namespace

std::optional<double> median_of(std::vector<double> values) {
  if (values.empty()) return std::nullopt;
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

Speeds speeds_of(const Tracks& tracks) {
  std::vector<Journey> journeys(tracks.people.size());
  std::vector<double> speeds;
  for (size_t frame = 0; frame < tracks.frames.size(); ++frame) {
    for (const Sighting& now : tracks.frames[frame].sightings) {
      Journey& journey = journeys[static_cast<size_t>(now.person)];
      if (journey.first) {
        const double seconds = tracks.frames[frame].time - tracks.frames[journey.last_frame].time;
        speeds.push_back(norm(now.at - journey.last) / seconds);
        journey.top_speed = std::max(journey.top_speed, speeds.back());
      }
      journey = {journey.first.value_or(now.at), now.at, frame, journey.top_speed};
    }
  }
  // A queue is slow most of the time, so it is each person's fastest step that tells a slow crowd from a slow clock.
  std::vector<double> top_speeds;
  std::vector<double> of_movers;
  for (const Journey& journey : journeys) {
    if (journey.top_speed > 0) top_speeds.push_back(journey.top_speed);
    if (journey.first && norm(journey.last - *journey.first) >= kLeastTravelMetres)
      of_movers.push_back(journey.top_speed);
  }
  return {median_of(std::move(speeds)), median_of(std::move(top_speeds)), median_of(std::move(of_movers))};
}

bool Speeds::are_of_walkers() const {
  return median.value_or(0) <= kFastestWalkSpeed && median_top.value_or(0) >= kCrawlSpeed &&
         median_top_of_movers.value_or(kCrawlSpeed) >= kCrawlSpeed;
}

void warn_of_odd_speeds(const Tracks& tracks, const std::string& file, Warnings& warnings) {
  const Speeds speeds = speeds_of(tracks);
  if (const double speed = speeds.median.value_or(0); speed > kSprintSpeed) {
    warnings.push_back(
        fmt::format("{}: the median speed is {:.0f} m/s; check --unit, --fps and --columns", file, speed));
  } else if (const double top = speeds.median_top_of_movers.value_or(kCrawlSpeed); top < kCrawlSpeed) {
    warnings.push_back(
        fmt::format("{}: those who move have a median top speed of only {:.2g} m/s; check --fps (frame "
                    "numbers a second, not samples), --interval and the unit of time",
                    file, top));
  }
}

}  // namespace crowdcheck::io
