// The part of the floor that one camera has in view, and how a camera moves. Angles are in degrees.
#pragma once

#include <array>
#include <vector>

#include "models/sensing/cameras/camera_network.h"
#include "models/sensing/cameras/sight_barriers.h"

namespace crowdcheck::sensing {

// The distance in metres at which spatial confidence is 0. It grows with the focal length, as the picture of a head
// does.
double range_at(const Camera& camera, double field_of_view);

// The turn from a camera's initial pan to a direction, from -180 to 180.
double pan_offset(const Camera& camera, Vec2 direction);

// The pose in which a moving camera, whose pose is `now`, is centred on a point of the floor.
CameraPose pose_aimed_at(const Camera& camera, const CameraPose& now, Vec2 target);

// The pose after moving from one pose toward another for some seconds, as fast as the rate limits allow.
CameraPose moved_toward(const Camera& camera, const CameraPose& from, const CameraPose& to, double seconds);

// The viewing pyramid of an ideal pinhole camera. Points of the floor are given as offsets from the point below the
// camera.
class CameraFrustum {
 public:
  CameraFrustum(const Camera& camera, const CameraPose& pose);

  [[nodiscard]] bool contains_offset(Vec2 offset) const {
    return std::ranges::all_of(half_planes_,
                               [&](const FloorHalfPlane& side) { return dot(side.normal, offset) + side.shift >= 0; });
  }

  [[nodiscard]] double spatial_confidence(double distance) const { return 1 - distance / range_; }

  // The outline of the floor that is in view, in range and not hidden, in the coordinates of the pose.
  [[nodiscard]] std::vector<Vec2> outline(const SightBarriers& barriers) const;

 private:
  // The part of the floor on the inner side of one face of the pyramid, where dot(normal, offset) + shift >= 0.
  struct FloorHalfPlane {
    Vec2 normal;
    double shift = 0;
  };

  [[nodiscard]] NumberRange span_along(Vec2 direction) const;

  CameraPose pose_;
  double range_;
  std::array<FloorHalfPlane, 4> half_planes_;
};

}  // namespace crowdcheck::sensing
