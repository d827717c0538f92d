// Converts tracks to the form that PeTrack and JuPedSim need, with whole numbers for ids and a fixed frame rate, and
// declares the writers of both formats.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/tracks/export/track_export.h"

namespace crowdcheck::io {

struct NumberedTracks {
  Tracks tracks;
  double fps = 1;
  std::vector<int64_t> frame_numbers;  // One for each of Tracks::frames.
  std::vector<int64_t> ids;            // One for each of Tracks::people.
  RenamedIds renamed;
};

// Warns of every change that the conversion makes. Throws Error if nobody is in view.
NumberedTracks to_numbered_tracks(Tracks tracks, const std::string& file, Warnings& warnings);

void write_petrack(const NumberedTracks& numbered, const WriteBytes& write);
void write_jupedsim(const NumberedTracks& numbered, const std::vector<PolygonWithHoles>& walkable_area,
                    const std::string& file, const WriteBytes& write);

}  // namespace crowdcheck::io
