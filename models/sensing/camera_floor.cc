#include "models/sensing/camera_floor.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace crowdcheck::sensing {
namespace {

Shape snapped_shape(const Shape& original, Vec2 zero) {
  Shape shape = translated(original, -zero);
  if (auto* circle = std::get_if<Circle>(&shape)) {
    circle->centre = snapped(circle->centre);
  } else {
    for (Vec2& corner : std::get<Polygon>(shape).corners) corner = snapped(corner);
  }
  return shape;
}

}  // namespace

CameraFloor::CameraFloor(const Scene& scene, Vec2 origin)
    : network_(scene.cameras),
      corner_(network_->corner - origin),
      area_(snapped_shape(network_->area, network_->corner)),
      barriers_(scene, corner_) {
  find_open_cells(scene);
  mounts_.reserve(network_->devices.size());
  for (size_t camera = 0; camera < network_->devices.size(); ++camera) mounts_.push_back(survey(camera));
}

void CameraFloor::find_open_cells(const Scene& scene) {
  open_.assign(index({0, network_->rows}), 1);
  each_open({0, network_->columns, 0, network_->rows},
            [&](GridCell cell) { open_[index(cell)] = contains(area_, centre(cell)) ? 1 : 0; });
  for (const Shape& obstacle : scene.obstacles) {
    const Shape shape = snapped_shape(obstacle, corner_);
    const Box box = bounds(shape);
    const Vec2 half = 0.5 * (box.high - box.low);
    each_open(block_round(box.low + half, std::max(half.x, half.y)), [&](GridCell cell) {
      if (contains(shape, centre(cell))) open_[index(cell)] = 0;
    });
  }
  open_cells_ = static_cast<size_t>(std::ranges::count(open_, 1));
}

CameraFloor::Mount CameraFloor::survey(size_t camera) const {
  const Camera& device = network_->devices[camera];
  if (device.type == Camera::Type::kDrone) return {};
  const CameraPose pose = first_pose(camera);
  const CameraView view(device, pose);
  const bool turns = device.type == Camera::Type::kPtz;
  const double reach = turns ? reach_at(device, device.zoom.least) : device.range;
  Barriers nearby;
  nearby.take_from(barriers_, Box{pose.at, pose.at}.grown(reach + network_->cell));
  Mount mount;
  each_open(block_round(pose.at, reach), [&](GridCell cell) {
    const Sight seen = sight(pose, cell);
    if (seen.distance >= reach || (!turns && !view.holds(seen.offset)) || nearby.hide(pose.at, centre(cell))) return;
    mount.sights.push_back(seen);
    if (turns && std::abs(pan_offset(device, seen.offset)) <= device.pan_range / 2 + 1e-9) {
      mount.targets.push_back(cell);
    }
  });
  return mount;
}

CameraPose CameraFloor::first_pose(size_t camera) const {
  CameraPose pose = network_->devices[camera].pose;
  pose.at = snapped(pose.at - network_->corner);
  return pose;
}

CellBlock CameraFloor::block_round(Vec2 point, double half) const {
  const auto line = [&](double at, int more, double most) {
    return static_cast<int>(std::clamp(std::floor(at / network_->cell) + more, 0.0, most));
  };
  return {line(point.x - half, 0, network_->columns), line(point.x + half, 1, network_->columns),
          line(point.y - half, 0, network_->rows), line(point.y + half, 1, network_->rows)};
}

CameraFloor::Sight CameraFloor::sight(const CameraPose& from, GridCell cell) const {
  const Vec2 offset = centre(cell) - from.at;
  const double half = network_->cell / 2;
  const Vec2 nearest = {std::max(std::abs(offset.x) - half, 0.0), std::max(std::abs(offset.y) - half, 0.0)};
  return {index(cell), offset, std::sqrt(dot(nearest, nearest) + from.height * from.height)};
}

std::optional<size_t> CameraFloor::cell_of(Vec2 person) const {
  const Vec2 at = person - corner_;
  const Vec2 in_cells = at / network_->cell;
  const bool is_on_grid =
      in_cells.x >= 0 && in_cells.y >= 0 && in_cells.x < network_->columns && in_cells.y < network_->rows;
  if (!is_on_grid) return std::nullopt;
  const size_t own = index({static_cast<int>(in_cells.x), static_cast<int>(in_cells.y)});
  if (is_open(own)) return own;
  if (!contains(area_, at)) return std::nullopt;
  std::optional<size_t> nearest;
  double least = std::numeric_limits<double>::infinity();
  each_open(block_round(at, network_->cell), [&](GridCell cell) {
    const double away = norm(centre(cell) - at);
    if (away >= least || barriers_.hide(at, centre(cell))) return;
    least = away;
    nearest = index(cell);
  });
  return nearest;
}

}  // namespace crowdcheck::sensing
