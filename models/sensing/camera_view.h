// What one camera has in view of the floor, and how it moves.
#pragma once

#include <array>
#include <vector>

#include "models/sensing/barriers.h"
#include "models/sensing/cameras.h"

namespace crowdcheck::sensing {

// The distance at which spatial confidence is 0. It grows with the focal length, as the picture of a head does.
double reach_at(const Camera& camera, double field_of_view);

// The turn from a camera's first pan to a direction, from -180 to 180.
double pan_offset(const Camera& camera, Vec2 direction);

// The pose in which a moving camera, which is at `now`, has a point of the floor at the centre of its attention.
CameraPose pose_for(const Camera& camera, const CameraPose& now, Vec2 target);

// As far as the rate limits allow in that time.
CameraPose moved_toward(const Camera& camera, const CameraPose& from, const CameraPose& to, double seconds);

// The pyramid of an ideal pinhole. Points of the floor are given from the one below the camera.
class CameraView {
 public:
  CameraView(const Camera& camera, const CameraPose& pose);

  [[nodiscard]] bool holds(Vec2 offset) const {
    return std::ranges::all_of(sides_, [&](const Side& side) { return dot(side.normal, offset) + side.shift >= 0; });
  }

  [[nodiscard]] double confidence(double distance) const { return 1 - distance / reach_; }

  // Of the floor that is in view, in range and not hidden, in the coordinates of the pose.
  [[nodiscard]] std::vector<Vec2> outline(const Barriers& barriers) const;

 private:
  // Where a face of the pyramid cuts the floor.
  struct Side {
    Vec2 normal;
    double shift = 0;
  };

  [[nodiscard]] Range span_along(Vec2 direction) const;

  CameraPose pose_;
  double reach_;
  std::array<Side, 4> sides_;
};

}  // namespace crowdcheck::sensing
