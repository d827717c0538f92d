#include "models/sensing/cameras/coverage_grid.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace crowdcheck::sensing {
namespace {

Shape snapped_shape(const Shape& original, Vec2 zero) {
  Shape shape = translated(original, -zero);
  if (auto* circle = std::get_if<Circle>(&shape)) {
    circle->centre = snap_to_micrometres(circle->centre);
  } else {
    for (Vec2& corner : std::get<Polygon>(shape).corners) corner = snap_to_micrometres(corner);
  }
  return shape;
}

}  // namespace

CoverageGrid::CoverageGrid(const Scene& scene, Vec2 origin)
    : network_(scene.cameras),
      corner_(network_->corner - origin),
      area_(snapped_shape(network_->area, network_->corner)),
      barriers_(scene, corner_) {
  find_open_cells(scene);
  mounted_views_.reserve(network_->devices.size());
  for (size_t camera = 0; camera < network_->devices.size(); ++camera)
    mounted_views_.push_back(find_mounted_view(camera));
}

void CoverageGrid::find_open_cells(const Scene& scene) {
  open_.assign(index({0, network_->rows}), 1);
  for_each_open_cell({0, network_->columns, 0, network_->rows},
                     [&](GridCell cell) { open_[index(cell)] = contains(area_, centre(cell)) ? 1 : 0; });
  for (const Shape& obstacle : scene.obstacles) {
    const Shape shape = snapped_shape(obstacle, corner_);
    const Box box = bounds(shape);
    const Vec2 half = 0.5 * (box.high - box.low);
    for_each_open_cell(block_around(box.low + half, std::max(half.x, half.y)), [&](GridCell cell) {
      if (contains(shape, centre(cell))) open_[index(cell)] = 0;
    });
  }
  open_cell_count_ = static_cast<size_t>(std::ranges::count(open_, 1));
}

CoverageGrid::MountedView CoverageGrid::find_mounted_view(size_t camera) const {
  const Camera& device = network_->devices[camera];
  if (device.type == Camera::Type::kDrone) return {};
  const CameraPose pose = initial_pose(camera);
  const CameraFrustum view(device, pose);
  const bool turns = device.type == Camera::Type::kPtz;
  const double reach = turns ? range_at(device, device.zoom.least) : device.range;
  SightBarriers nearby;
  nearby.select_within(barriers_, Box{pose.position, pose.position}.expanded(reach + network_->cell_metres));
  MountedView mounted;
  for_each_open_cell(block_around(pose.position, reach), [&](GridCell cell) {
    const SightLine seen = sight_line(pose, cell);
    if (seen.distance >= reach || (!turns && !view.contains_offset(seen.offset)) ||
        nearby.block_sight(pose.position, centre(cell)))
      return;
    mounted.sight_lines.push_back(seen);
    if (turns && std::abs(pan_offset(device, seen.offset)) <= device.pan_range / 2 + 1e-9) {
      mounted.targets.push_back(cell);
    }
  });
  return mounted;
}

CameraPose CoverageGrid::initial_pose(size_t camera) const {
  CameraPose pose = network_->devices[camera].pose;
  pose.position = snap_to_micrometres(pose.position - network_->corner);
  return pose;
}

CellBlock CoverageGrid::block_around(Vec2 point, double half) const {
  const auto line = [&](double at, int more, double most) {
    return static_cast<int>(std::clamp(std::floor(at / network_->cell_metres) + more, 0.0, most));
  };
  return {line(point.x - half, 0, network_->columns), line(point.x + half, 1, network_->columns),
          line(point.y - half, 0, network_->rows), line(point.y + half, 1, network_->rows)};
}

CoverageGrid::SightLine CoverageGrid::sight_line(const CameraPose& from, GridCell cell) const {
  const Vec2 offset = centre(cell) - from.position;
  const double half = network_->cell_metres / 2;
  const Vec2 nearest = {std::max(std::abs(offset.x) - half, 0.0), std::max(std::abs(offset.y) - half, 0.0)};
  return {index(cell), offset, std::sqrt(dot(nearest, nearest) + from.height * from.height)};
}

std::optional<size_t> CoverageGrid::cell_of(Vec2 person) const {
  const Vec2 at = person - corner_;
  const Vec2 in_cells = at / network_->cell_metres;
  const bool is_on_grid =
      in_cells.x >= 0 && in_cells.y >= 0 && in_cells.x < network_->columns && in_cells.y < network_->rows;
  if (!is_on_grid) return std::nullopt;
  const size_t own = index({static_cast<int>(in_cells.x), static_cast<int>(in_cells.y)});
  if (is_open(own)) return own;
  if (!contains(area_, at)) return std::nullopt;
  std::optional<size_t> nearest;
  double least = std::numeric_limits<double>::infinity();
  for_each_open_cell(block_around(at, network_->cell_metres), [&](GridCell cell) {
    const double away = norm(centre(cell) - at);
    if (away >= least || barriers_.block_sight(at, centre(cell))) return;
    least = away;
    nearest = index(cell);
  });
  return nearest;
}

}  // namespace crowdcheck::sensing
