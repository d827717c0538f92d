#include "models/sensing/anomaly/person_ranking.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace crowdcheck::sensing {

std::vector<RankedPerson> rank_people(const Detector& detector, const Tracks& tracks, std::span<const Frame> frames,
                                      double threshold) {
  // Among windows that score alike the first is reported, and not one that the rounding of its coordinates favours.
  constexpr double kRounding = 1e-6;
  std::vector<RankedPerson> people(tracks.people.size());
  for (const Frame& frame : frames) {
    for (const Sighting& sighting : frame.sightings) {
      const std::optional<TrackWindow> window = window_at(tracks, sighting.person, frame.time);
      if (!window) continue;
      const Judgement judgement = detector.judge(*window);
      RankedPerson& person = people[static_cast<size_t>(sighting.person)];
      if (judgement.anomaly > threshold) ++person.flagged;
      if (person.windows++ > 0 && judgement.anomaly <= person.peak.anomaly + kRounding) continue;
      person.id = tracks.people[static_cast<size_t>(sighting.person)].id;
      person.peak = judgement;
      person.time = frame.time;
      person.speed = mean_speed(*window);
    }
  }
  std::erase_if(people, [](const RankedPerson& person) { return person.windows == 0; });
  // All very unfamiliar behaviour has the same score but for rounding, so ties go to whoever was flagged for longer.
  std::ranges::stable_sort(people, std::greater(), [](const RankedPerson& person) {
    return std::pair(std::round(person.peak.anomaly * 1e4), person.flagged);
  });
  return people;
}

}  // namespace crowdcheck::sensing
