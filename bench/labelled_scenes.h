// Reads the public recordings whose groups are labelled, from the folder that CROWDCHECK_DATA names.
#pragma once

#include <cstdlib>
#include <filesystem>

#include "io/files/files.h"
#include "io/tracks/group_file.h"
#include "io/tracks/track_file.h"

namespace crowdcheck {

inline std::shared_ptr<const Source> read_public_data(const std::string& name) {
  const char* folder = std::getenv("CROWDCHECK_DATA");
  return io::read_source(std::filesystem::path(CROWDCHECK_SOURCE) / (folder != nullptr ? folder : "../shared/data") /
                         name);
}

// `folder` holds obsmat.txt and groups.txt. Throws Error if it does not.
inline Tracks read_labelled_scene(const std::string& folder) {
  Warnings warnings;
  Tracks tracks = io::read_tracks(read_public_data(folder + "/obsmat.txt"), {}, warnings);
  io::assign_groups(read_public_data(folder + "/groups.txt"), tracks, warnings);
  return tracks;
}

}  // namespace crowdcheck
