#include "models/prediction/fitting/set_off_rate.h"

#include <algorithm>
#include <cmath>

namespace crowdcheck {
namespace {

bool stands_still(const Person& person) {
  constexpr double kStillSpeed = 0.1;  // In m/s. Someone who shifts faster may get away by their wander alone.
  return !person.paces.empty() &&
         std::ranges::none_of(person.paces, [](Vec2 step) { return norm(step) > kStillSpeed; });
}

}  // namespace

double estimate_set_off_rate(std::span<const RecordedSite* const> sites, double interval_seconds,
                             const ModelParameters& start) {
  const double seconds =
      interval_seconds *
          static_cast<double>(sites.front()->forecast_windows.front().ground_truths.front().trajectory.size()) -
      start.tau;
  const double fastest = 2 * start.noise.set_off_speed;
  if (seconds * fastest <= 1) return start.noise.set_off;
  // To get a metre away at a speed v, someone has to start within `seconds` - 1 / v. This is the mean of that time over
  // the speeds.
  const double seconds_to_start = seconds - (1 + std::log(seconds * fastest)) / fastest;
  // The prior counts as one more person who was seen to leave.
  double leavers = 1;
  double exposure_seconds = 1 / start.noise.set_off;
  const auto windows = [](const RecordedSite* site) { return static_cast<double>(count_person_windows(*site)); };
  const double fewest_windows = windows(std::ranges::min(sites, {}, windows));
  for (const RecordedSite* site : sites) {
    const double weight = fewest_windows / windows(site);
    for (const ForecastWindow& window : site->forecast_windows) {
      for (const ForecastWindow::GroundTruth& truth : window.ground_truths) {
        const Person& person = window.people[truth.person];
        if (!stands_still(person)) continue;
        exposure_seconds += weight * seconds_to_start;
        leavers += norm(truth.trajectory.back() - person.at.centre()) >= 1 ? weight : 0;
      }
    }
  }
  return leavers / exposure_seconds;
}

}  // namespace crowdcheck
