#include "io/tracks/speed_check.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <vector>

namespace crowdcheck::io {
namespace {

constexpr double kSprintSpeed = 8;
constexpr double kMaxWalkingSpeed = 2;
constexpr double kMinWalkingSpeed = 0.4;
constexpr double kMinTravelMetres = 2;  // Someone who ends this far from their start counts as moving.

struct TrackProgress {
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

SpeedStatistics speed_statistics(const Tracks& tracks) {
  std::vector<TrackProgress> progress_by_person(tracks.people.size());
  std::vector<double> speeds;
  for (size_t frame = 0; frame < tracks.frames.size(); ++frame) {
    for (const PersonSighting& now : tracks.frames[frame].sightings) {
      TrackProgress& progress = progress_by_person[static_cast<size_t>(now.person)];
      if (progress.first) {
        const double seconds = tracks.frames[frame].time - tracks.frames[progress.last_frame].time;
        speeds.push_back(norm(now.position - progress.last) / seconds);
        progress.top_speed = std::max(progress.top_speed, speeds.back());
      }
      progress = {progress.first.value_or(now.position), now.position, frame, progress.top_speed};
    }
  }
  // A queue is slow most of the time, so it is each person's fastest step that tells a slow crowd from a slow clock.
  std::vector<double> top_speeds;
  std::vector<double> of_movers;
  for (const TrackProgress& progress : progress_by_person) {
    if (progress.top_speed > 0) top_speeds.push_back(progress.top_speed);
    if (progress.first && norm(progress.last - *progress.first) >= kMinTravelMetres)
      of_movers.push_back(progress.top_speed);
  }
  return {median_of(std::move(speeds)), median_of(std::move(top_speeds)), median_of(std::move(of_movers))};
}

bool SpeedStatistics::are_walking_speeds() const {
  return median.value_or(0) <= kMaxWalkingSpeed && median_top.value_or(0) >= kMinWalkingSpeed &&
         median_top_of_movers.value_or(kMinWalkingSpeed) >= kMinWalkingSpeed;
}

void warn_of_implausible_speeds(const Tracks& tracks, const std::string& file, Warnings& warnings) {
  const SpeedStatistics speeds = speed_statistics(tracks);
  if (const double speed = speeds.median.value_or(0); speed > kSprintSpeed) {
    warnings.push_back(
        fmt::format("{}: the median speed is {:.0f} m/s; check --unit, --fps and --columns", file, speed));
  } else if (const double top = speeds.median_top_of_movers.value_or(kMinWalkingSpeed); top < kMinWalkingSpeed) {
    warnings.push_back(
        fmt::format("{}: those who move have a median top speed of only {:.2g} m/s; check --fps (frame "
                    "numbers a second, not samples), --interval and the unit of time",
                    file, top));
  }
}

}  // namespace crowdcheck::io
