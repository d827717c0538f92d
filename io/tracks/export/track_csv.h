// Writes the files of `track`, `convert` and `groups`, in the forms that read_tracks() and read_groups() accept.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "io/tracks/group_file.h"
#include "models/recordings/tracks.h"

namespace crowdcheck::io {

// Writes time,id,x,y,vx,vy, one frame for each call of `write`. Times and positions read back exactly.
void write_track_csv(const Tracks& tracks, const std::function<void(std::string_view)>& write);

// Writes time,id,x,y, and also group, tags and radius if the tracks have them.
void write_recording_csv(const Tracks& tracks, const std::function<void(std::string_view)>& write);

std::string group_file_text(const GroupIdLists& groups);

}  // namespace crowdcheck::io
