// A scene's camera network as the user described it, in world coordinates, and where its cameras look during a run.
//
// Angles are in degrees. With z up, a camera looks along (cos tilt cos pan, cos tilt sin pan, -sin tilt): pan turns
// anticlockwise from +x, and tilt goes down from the horizon to 90, straight down. There is no roll, so the right of
// the picture is (sin pan, -cos pan, 0). The field of view is the horizontal one.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "models/sensing/optics.h"
#include "simulator/scene.h"

namespace crowdcheck {

struct CameraPose {
  Vec2 at;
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
  CameraPose pose;         // At the start. Its field of view agrees with optics.focal_mm, if that is given.
  double range = 10;       // The distance at which spatial confidence is 0, at that field of view.
  Range zoom = {90, 90};   // The narrowest and widest field of view of a ptz.
  double pan_range = 180;  // A ptz turns half of this to either side.
  double speed = 5;        // Of a drone, in metres a second.
  Optics optics;           // Its `slew` has the rate limits of pan, tilt and zoom.
  SourcePosition where;
};

inline constexpr int kMostCameraCells = 250000;
inline constexpr int kWidestCameraWindow = 101;

struct Cameras {
  std::vector<Camera> devices;
  Shape area;   // What is to be watched.
  Vec2 corner;  // The least x and y of the grid that lies over it.
  int columns = 1;
  int rows = 1;
  double cell = 1;
  double alpha = 0.5;             // The weight of people, against area, in a cell's priority.
  double memory = 3;              // Seconds until an observation is worth nothing.
  double crowded = 2;             // So many people make a cell's observation 1.
  double threshold = 0.2;         // A cell is covered above this confidence,
  double people_threshold = 0.2;  // and a person in it is seen above this one.
  double interval = 0.25;         // Seconds between the network's updates.
  int window = 5;                 // The side of a decision's window, an odd number of cells.
  bool shortfall_only = false;    // Confidence above a cell's priority does not draw a camera.
  int seed = 0;                   // Of the choice among equally good cells.
};

namespace sensing {

// The cameras of one run, exactly as `coverage` and `seen` have them. Their poses respect the rate limits.
class CameraFollower {
 public:
  // The scene is in world coordinates, has cameras, and outlives this.
  explicit CameraFollower(const Scene& scene);
  ~CameraFollower();
  CameraFollower(const CameraFollower&) = delete;
  CameraFollower& operator=(const CameraFollower&) = delete;

  // Is shown every state in order: where those present are, and the seconds since the first state. 0 starts anew.
  void watch(std::span<const Vec2> people, double time);

  // At the last state, in the order of Cameras::devices.
  [[nodiscard]] std::vector<CameraPose> poses() const;

  // The outline of the floor that one camera then has in view and in range. Empty if there is none.
  [[nodiscard]] std::vector<Vec2> footprint(size_t camera) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace sensing
}  // namespace crowdcheck
