// A scene's camera network as the user described it, in world coordinates. Lengths are in metres.
//
// Angles are in degrees. With z up, a camera looks along (cos tilt cos pan, cos tilt sin pan, -sin tilt): pan turns
// anticlockwise from +x, and tilt goes down from the horizon to 90, straight down. There is no roll, so the right of
// the picture is (sin pan, -cos pan, 0). The field of view is the horizontal one.
#pragma once

#include <string>
#include <vector>

#include "models/sensing/cameras/optics.h"
#include "simulator/scene/scene.h"

namespace crowdcheck {

struct CameraPose {
  Vec2 position;
  double height = 5;
  double pan = 0;  // It is never wrapped, so it changes smoothly.
  double tilt = 45;
  double field_of_view = 90;

  friend bool operator==(const CameraPose&, const CameraPose&) = default;
};

struct Camera {
  enum class Type { kFixed, kPtz, kDrone };

  std::string name;
  Type type = Type::kFixed;
  CameraPose pose;              // The initial pose. Its field of view agrees with optics.focal_mm, if given.
  double range = 10;            // The distance at which spatial confidence is 0, at that field of view.
  NumberRange zoom = {90, 90};  // The narrowest and widest field of view of a pan-tilt-zoom (ptz) camera.
  double pan_range = 180;       // A ptz camera can turn half of this to either side.
  double speed = 5;             // The speed of a drone, in metres per second.
  Optics optics;                // Its `slew` has the rate limits of pan, tilt and zoom.
  SourcePosition where;
};

inline constexpr int kMaxCameraCells = 250000;
inline constexpr int kMaxCameraWindow = 101;

struct CameraNetwork {
  std::vector<Camera> devices;
  Shape area;   // The area to be watched.
  Vec2 corner;  // The least x and y of the grid that covers the area.
  int columns = 1;
  int rows = 1;
  double cell_metres = 1;
  double alpha = 0.5;               // The weight of people, against area, in a cell's priority.
  double memory_seconds = 3;        // The time until an observation is worth nothing.
  double people_per_full_cell = 2;  // This many people make a cell's occupancy 1.
  double threshold = 0.2;           // A cell is covered above this confidence.
  double people_threshold = 0.2;    // A person is seen above this confidence of their cell.
  double interval_seconds = 0.25;   // The time between the network's updates.
  int window_cells = 5;             // The side of the window that scores a target; it is odd.
  bool shortfall_only = false;      // If set, confidence above a cell's priority attracts no camera.
  int seed = 0;                     // Seeds the choice among equally good cells.
};

}  // namespace crowdcheck
