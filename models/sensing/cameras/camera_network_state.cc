#include "models/sensing/cameras/camera_network_state.h"

#include <algorithm>
#include <cmath>

namespace crowdcheck::sensing {
namespace {

// A confidence that equals a threshold but for its rounding to a float is not above it.
constexpr double kConfidenceRounding = 1e-7;

// A cell's gap is the difference between its priority and its confidence. Gaps are scaled to whole numbers, so that
// equally good windows tie exactly. The widest window's sum fits in 32 bits.
constexpr double kGapScale = 4096;

int64_t whole_microseconds(double seconds) { return std::llround(seconds * 1e6); }

// One step of SplitMix64. It breaks ties in place of a random draw, which a sensor may not make.
uint64_t split_mix(uint64_t bits) {
  bits += 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

}  // namespace

bool CameraNetworkState::is_due(double time) const {
  return time == 0 || whole_microseconds(time) >= next_update_microseconds_;
}

void CameraNetworkState::start() {
  const CameraNetwork& network = grid_.network();
  cells_.assign(grid_.cell_count(), {});
  observed_cells_.clear();
  poses_.resize(network.devices.size());
  for (size_t camera = 0; camera < poses_.size(); ++camera) poses_[camera] = grid_.initial_pose(camera);
  target_poses_ = poses_;
  nearby_barriers_.resize(poses_.size());
  now_microseconds_ = 0;
  decay_per_microsecond_ = 1e-6 / network.memory_seconds;
}

void CameraNetworkState::update(double time, std::span<const size_t> people) {
  const CameraNetwork& network = grid_.network();
  if (time == 0 || cells_.empty()) start();
  for (size_t camera = 0; camera < poses_.size(); ++camera) poses_[camera] = pose(camera, time);
  now_microseconds_ = whole_microseconds(time);
  const int64_t interval = whole_microseconds(network.interval_seconds);
  next_update_microseconds_ = (now_microseconds_ / interval + 1) * interval;

  for (size_t camera = 0; camera < poses_.size(); ++camera) observe_view(camera);
  count_people(people);
  covered_cells_ = 0;
  std::erase_if(observed_cells_, [&](size_t cell) {
    const double overall = confidence(cells_[cell]);
    if (overall > network.threshold + kConfidenceRounding) ++covered_cells_;
    if (overall == 0) cells_[cell].spatial_confidence = 0;
    return overall == 0;
  });
  for (size_t camera = 0; camera < poses_.size(); ++camera) choose_target(camera);
}

double CameraNetworkState::coverage() const {
  return static_cast<double>(covered_cells_) / static_cast<double>(grid_.open_cell_count());
}

bool CameraNetworkState::sees_people_in(size_t cell) const {
  return confidence(cells_[cell]) > grid_.network().people_threshold + kConfidenceRounding;
}

CameraPose CameraNetworkState::pose(size_t camera, double time) const {
  const double seconds = static_cast<double>(std::max<int64_t>(whole_microseconds(time) - now_microseconds_, 0)) / 1e6;
  return moved_toward(grid_.network().devices[camera], poses_[camera], target_poses_[camera], seconds);
}

double CameraNetworkState::confidence(const CellObservation& observation) const {
  return observation.spatial_confidence *
         std::max(0.0,
                  1 - static_cast<double>(now_microseconds_ - observation.time_microseconds) * decay_per_microsecond_);
}

void CameraNetworkState::observe_view(size_t camera) {
  const Camera& device = grid_.network().devices[camera];
  const CameraPose& from = poses_[camera];
  const CameraFrustum view(device, from);
  if (device.type != Camera::Type::kDrone) {
    for (const CoverageGrid::SightLine& sight : grid_.mounted_view(camera).sight_lines) {
      if (view.contains_offset(sight.offset)) observe_cell(view, sight);
    }
    return;
  }
  SightBarriers& nearby = nearby_barriers_[camera];
  nearby.select_within(grid_.barriers(),
                       Box{from.position, from.position}.expanded(device.range + grid_.network().cell_metres));
  const double radius = std::sqrt(device.range * device.range - from.height * from.height);
  grid_.for_each_open_cell(grid_.block_around(from.position, radius), [&](GridCell cell) {
    const Vec2 centre = grid_.centre(cell);
    if (view.contains_offset(centre - from.position) && !nearby.block_sight(from.position, centre))
      observe_cell(view, grid_.sight_line(from, cell));
  });
}

// Equations 3.15 to 3.17: a new observation replaces an old one only if its confidence exceeds what is left of the old
// one's.
void CameraNetworkState::observe_cell(const CameraFrustum& view, const CoverageGrid::SightLine& sight) {
  CellObservation& observation = cells_[sight.cell];
  const auto spatial = static_cast<float>(view.spatial_confidence(sight.distance));
  if (spatial <= confidence(observation) + kConfidenceRounding) return;
  if (observation.spatial_confidence == 0) observed_cells_.push_back(sight.cell);
  observation = {spatial, 0, now_microseconds_};
}

void CameraNetworkState::count_people(std::span<const size_t> people) {
  const auto each = static_cast<float>(1 / grid_.network().people_per_full_cell);
  for (const size_t cell : people) {
    CellObservation& observation = cells_[cell];
    if (observation.time_microseconds == now_microseconds_ && observation.spatial_confidence > 0)
      observation.occupancy = std::min(observation.occupancy + each, 1.0F);
  }
}

// Equation 3.18: the target is the cell whose window has the greatest sum of gaps.
void CameraNetworkState::choose_target(size_t camera) {
  const CameraNetwork& network = grid_.network();
  const Camera& device = network.devices[camera];
  if (device.type == Camera::Type::kFixed) return;
  const bool is_drone = device.type == Camera::Type::kDrone;
  const CameraPose& from = poses_[camera];
  const CellBlock block =
      grid_.block_around(from.position, is_drone ? device.range : range_at(device, device.zoom.least));
  build_summed_area_table(block);

  const uint64_t tie_break_key = split_mix(
      split_mix(split_mix(static_cast<uint64_t>(network.seed)) + static_cast<uint64_t>(now_microseconds_)) + camera);
  std::pair<uint32_t, uint64_t> best;
  std::optional<Vec2> target;
  const auto consider = [&](GridCell cell) {
    const uint32_t gap = window_gap(cell);
    if (gap < best.first) return;
    const std::pair merit(gap, split_mix(tie_break_key + grid_.index(cell)));
    if (merit < best || (is_drone && nearby_barriers_[camera].block_flight(from.position, grid_.centre(cell)))) return;
    best = merit;
    target = grid_.centre(cell);
  };
  if (is_drone) grid_.for_each_open_cell(block, consider);
  for (const GridCell cell : grid_.mounted_view(camera).targets) consider(cell);
  target_poses_[camera] = target ? pose_aimed_at(device, from, *target) : from;
}

// The table's entries may overflow, but unsigned arithmetic still gives each window's sum exactly.
void CameraNetworkState::build_summed_area_table(const CellBlock& block) {
  const CameraNetwork& network = grid_.network();
  const int half = network.window_cells / 2;
  summed_block_ = {block.first_column - half, block.end_column + half, block.first_row - half, block.end_row + half};
  const auto gap_of = [&](GridCell cell) -> uint32_t {
    if (cell.column < 0 || cell.column >= network.columns || cell.row < 0 || cell.row >= network.rows) return 0;
    if (!grid_.is_open(grid_.index(cell))) return 0;
    const CellObservation& observation = cells_[grid_.index(cell)];
    const double shortfall = network.alpha * observation.occupancy + (1 - network.alpha) - confidence(observation);
    return static_cast<uint32_t>(kGapScale * (network.shortfall_only ? std::max(shortfall, 0.0) : std::abs(shortfall)));
  };
  const auto width = static_cast<size_t>(summed_block_.end_column - summed_block_.first_column) + 1;
  summed_area_table_.assign(width * (static_cast<size_t>(summed_block_.end_row - summed_block_.first_row) + 1), 0);
  size_t at = width;
  for (int row = summed_block_.first_row; row < summed_block_.end_row; ++row, ++at) {
    uint32_t along = 0;
    for (int column = summed_block_.first_column; column < summed_block_.end_column; ++column) {
      along += gap_of({column, row});
      ++at;
      summed_area_table_[at] = summed_area_table_[at - width] + along;
    }
  }
}

uint32_t CameraNetworkState::window_gap(GridCell cell) const {
  const int window = grid_.network().window_cells;
  const auto side = static_cast<size_t>(window);
  const auto width = static_cast<size_t>(summed_block_.end_column - summed_block_.first_column) + 1;
  const size_t low = static_cast<size_t>(cell.row - window / 2 - summed_block_.first_row) * width +
                     static_cast<size_t>(cell.column - window / 2 - summed_block_.first_column);
  const size_t high = low + side * width;
  return summed_area_table_[high + side] - summed_area_table_[high] - summed_area_table_[low + side] +
         summed_area_table_[low];
}

}  // namespace crowdcheck::sensing
