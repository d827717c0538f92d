// Simulates a scene's cameras during one run: the pictures that they take, and the heads that they detect.
#pragma once

#include "models/sensing/cameras/camera_network.h"
#include "models/sensing/rendering/image_effects.h"
#include "models/sensing/rendering/visibility.h"

namespace crowdcheck::sensing {

// A camera's random numbers depend only on the run, the camera's name and the state. No frame's noise therefore depends
// on which other frames or cameras are asked for.
class VirtualCamera {
 public:
  // `camera` must outlive this object.
  VirtualCamera(const Camera& camera, RandomWords run);

  // Call this at every state in order, with the pose from the CameraController, which keeps to the rate limits.
  void set_pose(const CameraPose& pose, double time);

  [[nodiscard]] const Camera& camera() const { return *camera_; }
  [[nodiscard]] Projection projection() const { return {camera_->optics, viewpoint_}; }

  [[nodiscard]] Picture render_frame(const SolidScene& solid_scene, std::optional<int> threads);
  [[nodiscard]] std::vector<HeadDetection> detect(const SolidScene& solid_scene) const;

 private:
  [[nodiscard]] RandomWords key_of_state(uint32_t purpose) const;

  const Camera* camera_;
  RandomWords key_;
  Viewpoint viewpoint_;
  AutoExposure exposure_;
  int64_t state_ = -1;
  double time_ = 0;
};

struct FilmOptions {
  std::vector<size_t> cameras;  // Indices into CameraNetwork::devices.
  uint64_t seed = 0;
  Lineage run;
  int64_t last_state = 0;
  int64_t states_per_frame = 1;
};

using FrameVisitor = std::function<void(double time, const SolidScene& solid_scene, std::span<VirtualCamera> cameras)>;

// Replays a run of the scene's model from time 0, and calls `visit` for each frame. `each_state` is called for every
// state, and can stop the work by throwing.
void film_run(const Scene& scene, const CrowdModel& model, const FilmOptions& options, const FrameVisitor& visit,
              const std::function<void()>& each_state);

}  // namespace crowdcheck::sensing
