#include "models/field/held_out.h"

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

void drop_learned_moments(RecordedSite& site, Warnings& warnings) {
  if (!site.place.examples) return;
  std::unordered_map<std::string, std::vector<Vec2>> learned;
  for (const Frame& frame : site.place.examples->frames) {
    for (const Sighting& seen : frame.sightings) {
      learned[site.place.examples->people[static_cast<size_t>(seen.person)].id].push_back(seen.at);
    }
  }
  // Any part of a walk reveals the rest: its end, for example, shows the exit.
  std::unordered_set<std::string> known;
  for (const Moment& moment : site.moments) {
    for (const Moment::Truth& truth : moment.truths) {
      const Person& person = moment.people[truth.person];
      const auto track = learned.find(person.name);
      if (track == learned.end() || known.contains(person.name)) continue;
      const auto was_learned = [&](Vec2 point) { return lies_on(track->second, point); };
      if (was_learned(person.at.centre()) || std::ranges::any_of(truth.path, was_learned)) known.insert(person.name);
    }
  }
  const size_t dropped = std::erase_if(site.moments, [&](const Moment& moment) {
    return std::ranges::any_of(
        moment.truths, [&](const Moment::Truth& truth) { return known.contains(moment.people[truth.person].name); });
  });
  if (dropped == 0) return;
  if (site.moments.empty()) {
    throw Error(
        "every moment to be scored is among the scene's 'examples', which the model learns from; hold some "
        "out with 'examples.until'");
  }
  warnings.push_back(fmt::format("{} of {} moments are not scored, as they are among the scene's 'examples'", dropped,
                                 dropped + site.moments.size()));
}

}  // namespace crowdcheck
