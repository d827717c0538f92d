// Floor plans, recognised by content.
#pragma once

#include <memory>
#include <vector>

#include "base/error.h"
#include "simulator/shape.h"

namespace crowdcheck::io {

struct Map {
  std::vector<std::vector<Vec2>> walls;
  std::vector<Shape> obstacles;
};

// Reads OpenTraj's XML, or the YAML of a ROS map and the picture that it names. Throws Error for any other format.
Map read_map(const std::shared_ptr<const Source>& source);

}  // namespace crowdcheck::io
