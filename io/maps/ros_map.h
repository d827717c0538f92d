// Reads the occupancy maps of ROS's map_server: a YAML file that names an image and gives its position and scale.
#pragma once

#include "io/maps/map_file.h"

namespace crowdcheck::io {

// Whether the text has the key `image` or `resolution`.
bool looks_like_ros_map(const Source& source);

// A stricter test, which also needs `origin` and ignores comments, since those of a recording may mention an image.
bool has_ros_map_keys(const Source& source);

// The image's path is relative to the folder of Source::name. Only occupied pixels become walls. Throws Error.
FloorMap read_ros_map(const std::shared_ptr<const Source>& source);

}  // namespace crowdcheck::io
