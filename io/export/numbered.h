// Tracks as PeTrack and JuPedSim have them: whole numbers for ids, and frames at a fixed rate.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/track_export.h"

namespace crowdcheck::io {

struct NumberedTracks {
  Tracks tracks;
  double fps = 1;
  std::vector<int64_t> frames;  // For each of Tracks::frames.
  std::vector<int64_t> ids;     // For each of Tracks::people.
  RenamedIds renamed;
};

// Warns of every change that this takes. Throws Error if nobody is in view.
NumberedTracks number_tracks(Tracks tracks, const std::string& file, Warnings& warnings);

void write_petrack(const NumberedTracks& numbered, const WriteBytes& write);
void write_jupedsim(const NumberedTracks& numbered, const std::vector<Area>& floor, const std::string& file,
                    const WriteBytes& write);

}  // namespace crowdcheck::io
