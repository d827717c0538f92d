#include "models/field/held_out_windows.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace crowdcheck {
namespace {

// Tracks are compared by position and not by time, as a copy or an excerpt of a file may count its time from elsewhere.
bool lies_on(const std::vector<Vec2>& track, Vec2 point) {
  constexpr double kSameMetres = 1e-5;
  for (size_t k = 0; k < track.size(); ++k) {
    if (norm(closest_on_segment(track[k > 0 ? k - 1 : 0], track[k], point) - point) < kSameMetres) return true;
  }
  return false;
}

}  // namespace

void drop_learned_windows(RecordedSite& site, Warnings& warnings) {
  if (!site.place.examples) return;
  std::unordered_map<std::string, std::vector<Vec2>> learned;
  for (const Frame& frame : site.place.examples->frames) {
    for (const PersonSighting& seen : frame.sightings) {
      learned[site.place.examples->people[static_cast<size_t>(seen.person)].id].push_back(seen.position);
    }
  }
  // Any part of a walk reveals the rest: its end, for example, shows the exit.
  std::unordered_set<std::string> known;
  for (const ForecastWindow& window : site.forecast_windows) {
    for (const ForecastWindow::GroundTruth& truth : window.ground_truths) {
      const Person& person = window.people[truth.person];
      const auto track = learned.find(person.name);
      if (track == learned.end() || known.contains(person.name)) continue;
      const auto was_learned = [&](Vec2 point) { return lies_on(track->second, point); };
      if (was_learned(person.at.centre()) || std::ranges::any_of(truth.trajectory, was_learned))
        known.insert(person.name);
    }
  }
  const size_t dropped = std::erase_if(site.forecast_windows, [&](const ForecastWindow& window) {
    return std::ranges::any_of(window.ground_truths, [&](const ForecastWindow::GroundTruth& truth) {
      return known.contains(window.people[truth.person].name);
    });
  });
  if (dropped == 0) return;
  if (site.forecast_windows.empty()) {
    throw Error(
        "every moment to be scored is among the scene's 'examples', which the model learns from; hold some "
        "out with 'examples.until'");
  }
  warnings.push_back(fmt::format("{} of {} moments are not scored, as they are among the scene's 'examples'", dropped,
                                 dropped + site.forecast_windows.size()));
}

}  // namespace crowdcheck
