#include "models/sensing/cameras/camera_controller.h"

#include "models/sensing/camera_run.h"

namespace crowdcheck::sensing {

struct CameraController::Parts {
  explicit Parts(const Scene& scene) : floor(scene, {}), run(floor) { run.update(0, {}); }

  CameraFloor floor;
  CameraRun run;
  double time = 0;
};

CameraController::CameraController(const Scene& scene) : parts_(std::make_unique<Parts>(scene)) {}

CameraController::~CameraController() = default;

void CameraController::watch(std::span<const Vec2> people, double time) {
  parts_->time = time;
  if (!parts_->run.is_due(time)) return;
  std::vector<size_t> cells;
  for (const Vec2 person : people) {
    if (const std::optional<size_t> cell = parts_->floor.cell_of(person)) cells.push_back(*cell);
  }
  parts_->run.update(time, cells);
}

std::vector<CameraPose> CameraController::poses() const {
  const Cameras& network = parts_->floor.network();
  std::vector<CameraPose> poses(network.devices.size());
  for (size_t camera = 0; camera < poses.size(); ++camera) {
    poses[camera] = parts_->run.pose(camera, parts_->time);
    poses[camera].at += network.corner;
  }
  return poses;
}

std::vector<Vec2> CameraController::footprint(size_t camera) const {
  const Cameras& network = parts_->floor.network();
  const CameraView view(network.devices[camera], parts_->run.pose(camera, parts_->time));
  std::vector<Vec2> outline = view.outline(parts_->floor.barriers());
  for (Vec2& point : outline) point += network.corner;
  return outline;
}

}  // namespace crowdcheck::sensing
