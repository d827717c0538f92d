#include "models/sensing/anomaly/person_ranking.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace crowdcheck::sensing {

std::vector<RankedPerson> rank_people(const AnomalyDetector& detector, const Tracks& tracks,
                                      std::span<const Frame> frames, double threshold) {
  // Among windows that score alike the first is reported, and not one that the rounding of its coordinates favours.
  constexpr double kRounding = 1e-6;
  std::vector<RankedPerson> people(tracks.people.size());
  for (const Frame& frame : frames) {
    for (const PersonSighting& sighting : frame.sightings) {
      const std::optional<TrackWindow> window = track_window_at(tracks, sighting.person, frame.time);
      if (!window) continue;
      const AnomalyScore score = detector.score(*window);
      RankedPerson& person = people[static_cast<size_t>(sighting.person)];
      if (score.anomaly > threshold) ++person.flagged_windows;
      if (person.windows++ > 0 && score.anomaly <= person.peak.anomaly + kRounding) continue;
      person.id = tracks.people[static_cast<size_t>(sighting.person)].id;
      person.peak = score;
      person.peak_time = frame.time;
      person.peak_speed = mean_speed(*window);
    }
  }
  std::erase_if(people, [](const RankedPerson& person) { return person.windows == 0; });
  // All very unfamiliar behaviour has the same score but for rounding, so ties go to whoever was flagged for longer.
  std::ranges::stable_sort(people, std::greater(), [](const RankedPerson& person) {
    return std::pair(std::round(person.peak.anomaly * 1e4), person.flagged_windows);
  });
  return people;
}

}  // namespace crowdcheck::sensing
