// Simulates a scene's cameras during one run: the pictures that they take, and the heads that they detect.
#pragma once

#include "models/sensing/cameras.h"
#include "models/sensing/effects.h"
#include "models/sensing/sightings.h"

namespace crowdcheck::sensing {

// A camera's random numbers depend only on the run, the camera's name and the state. No frame's noise therefore depends
// on which other frames or cameras are asked for.
class VirtualCamera {
 public:
  // `camera` must outlive this object.
  VirtualCamera(const Camera& camera, RandomWords run);

  // Call this at every state in order, with the pose from the CameraController, which keeps to the rate limits.
  void follow(const CameraPose& pose, double time);

  [[nodiscard]] const Camera& camera() const { return *camera_; }
  [[nodiscard]] Projection projection() const { return {camera_->optics, aim_}; }

  [[nodiscard]] Picture photograph(const Stage& stage, std::optional<int> threads);
  [[nodiscard]] std::vector<HeadDetection> detect(const Stage& stage) const;

 private:
  [[nodiscard]] RandomWords key_of_state(uint32_t purpose) const;

  const Camera* camera_;
  RandomWords key_;
  Aim aim_;
  Exposure exposure_;
  int64_t state_ = -1;
  double time_ = 0;
};

struct Filming {
  std::vector<size_t> cameras;  // Indices into CameraNetwork::devices.
  uint64_t seed = 0;
  Lineage run;
  int64_t last_state = 0;
  int64_t states_a_frame = 1;
};

using VisitFrame = std::function<void(double time, const Stage& stage, std::span<VirtualCamera> cameras)>;

// Replays a run of the scene's model from time 0, and calls `visit` for each frame. `each_state` is called for every
// state, and can stop the work by throwing.
void film(const Scene& scene, const CrowdModel& model, const Filming& filming, const VisitFrame& visit,
          const std::function<void()>& each_state);

}  // namespace crowdcheck::sensing
