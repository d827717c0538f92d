#include "models/sensing/cameras/camera_controller.h"

#include "models/sensing/cameras/camera_network_state.h"

namespace crowdcheck::sensing {

struct CameraController::Impl {
  explicit Impl(const Scene& scene) : grid(scene, {}), network_state(grid) { network_state.update(0, {}); }

  CoverageGrid grid;
  CameraNetworkState network_state;
  double time = 0;
};

CameraController::CameraController(const Scene& scene) : impl_(std::make_unique<Impl>(scene)) {}

CameraController::~CameraController() = default;

void CameraController::update(std::span<const Vec2> people, double time) {
  impl_->time = time;
  if (!impl_->network_state.is_due(time)) return;
  std::vector<size_t> cells;
  for (const Vec2 person : people) {
    if (const std::optional<size_t> cell = impl_->grid.cell_of(person)) cells.push_back(*cell);
  }
  impl_->network_state.update(time, cells);
}

std::vector<CameraPose> CameraController::poses() const {
  const CameraNetwork& network = impl_->grid.network();
  std::vector<CameraPose> poses(network.devices.size());
  for (size_t camera = 0; camera < poses.size(); ++camera) {
    poses[camera] = impl_->network_state.pose(camera, impl_->time);
    poses[camera].position += network.corner;
  }
  return poses;
}

std::vector<Vec2> CameraController::footprint(size_t camera) const {
  const CameraNetwork& network = impl_->grid.network();
  const CameraFrustum view(network.devices[camera], impl_->network_state.pose(camera, impl_->time));
  std::vector<Vec2> outline = view.outline(impl_->grid.barriers());
  for (Vec2& point : outline) point += network.corner;
  return outline;
}

}  // namespace crowdcheck::sensing
