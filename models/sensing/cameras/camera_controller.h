// Steers a scene's cameras through one run, for drawing and rendering. Their poses are exactly those from which
// `coverage` and `seen` are computed, and respect the rate limits.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "models/sensing/cameras/camera_network.h"

namespace crowdcheck::sensing {

class CameraController {
 public:
  // The scene must be in world coordinates, have cameras, and outlive this object.
  explicit CameraController(const Scene& scene);
  ~CameraController();
  CameraController(const CameraController&) = delete;
  CameraController& operator=(const CameraController&) = delete;

  // Call this for every state in order, with the positions of those present and the seconds since the first state. A
  // time of 0 starts a new run.
  void update(std::span<const Vec2> people, double time);

  // The poses at the latest state, in the order of CameraNetwork::devices.
  [[nodiscard]] std::vector<CameraPose> poses() const;

  // The outline of the floor that one camera has in view and in range at the latest state. It is empty if there is
  // none.
  [[nodiscard]] std::vector<Vec2> footprint(size_t camera) const;

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace crowdcheck::sensing
