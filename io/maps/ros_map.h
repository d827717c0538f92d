// The occupancy maps of ROS's map_server: a YAML file that names a picture and says where it lies.
#pragma once

#include "io/map_file.h"

namespace crowdcheck::io {

// Whether the text has the key `image` or `resolution`.
bool looks_like_ros_map(const Source& source);

// A stricter test, which also needs `origin` and ignores comments, since those of a recording may mention an image.
bool has_ros_map_keys(const Source& source);

// The picture is relative to the folder of Source::name. Only what is occupied becomes walls. Throws Error.
Map read_ros_map(const std::shared_ptr<const Source>& source);

}  // namespace crowdcheck::io
