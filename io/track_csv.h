// What `track`, `convert` and `groups` write, in the forms that read_tracks() and read_groups() take.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "io/group_file.h"
#include "models/tracks.h"

namespace crowdcheck::io {

// time,id,x,y,vx,vy, passed to `write` a frame at a time. Times and positions read back exactly.
void write_track_csv(const Tracks& tracks, const std::function<void(std::string_view)>& write);

// time,id,x,y, with group, tags and radius if the tracks have them.
void write_recording_csv(const Tracks& tracks, const std::function<void(std::string_view)>& write);

std::string group_file_text(const Groups& groups);

}  // namespace crowdcheck::io
