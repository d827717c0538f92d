// Writes PeTrack's text format: id, frame, x, y and z, sorted by person and then by frame.
#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "io/tracks/export/numbered_tracks.h"
#include "io/tracks/formats/run_format.h"

namespace crowdcheck::io {

void write_petrack(const NumberedTracks& numbered, const WriteBytes& write) {
  const Tracks& tracks = numbered.tracks;
  write(fmt::format("# framerate: {} fps\n# id frame x/m y/m z/m\n", numbered.fps));
  std::vector<std::vector<std::pair<int64_t, Vec2>>> paths(tracks.people.size());
  for (size_t k = 0; k < tracks.frames.size(); ++k) {
    for (const PersonSighting& sighting : tracks.frames[k].sightings) {
      paths[static_cast<size_t>(sighting.person)].emplace_back(numbered.frame_numbers[k], sighting.position);
    }
  }
  const auto cell = [&](double value) { return tracks.has_velocity ? coordinate_cell(value) : fmt::to_string(value); };
  for (size_t person = 0; person < paths.size(); ++person) {
    std::string text;
    for (const auto& [frame, at] : paths[person]) {
      fmt::format_to(std::back_inserter(text), "{}\t{}\t{}\t{}\t0\n", numbered.ids[person], frame, cell(at.x),
                     cell(at.y));
    }
    write(text);
  }
  // These comments go below the rows, because readers search every word above them for a unit or a frame rate.
  for (auto [name, id] : numbered.renamed) {
    std::ranges::replace(name, '\n', ' ');
    write(fmt::format("# id {} is {}\n", id, name));
  }
}

}  // namespace crowdcheck::io
