#include "report/recordings/track_report.h"

#include "report/common/json.h"

namespace crowdcheck::report {

std::string to_json(const TrackReport& report) {
  Json tracks = Json::array();
  for (const TrackedPerson& person : report.tracks.people) tracks.push_back({{"id", person.id}});
  for (const Frame& frame : report.tracks.frames) {
    for (const PersonSighting& sighting : frame.sightings) {
      Json& track = tracks[static_cast<size_t>(sighting.person)];
      track["time"].push_back(frame.time);
      track["x"].push_back(sighting.position.x);
      track["y"].push_back(sighting.position.y);
      track["vx"].push_back(sighting.velocity.x);
      track["vy"].push_back(sighting.velocity.y);
    }
  }
  return json_text({{"format", kReportFormat},
                    {"version", report.version},
                    {"file", json_or_null(report.file)},
                    {"tracks", std::move(tracks)},
                    {"warnings", report.warnings}});
}

}  // namespace crowdcheck::report
