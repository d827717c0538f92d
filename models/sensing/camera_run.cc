#include "models/sensing/camera_run.h"

#include <algorithm>
#include <cmath>

namespace crowdcheck::sensing {
namespace {

// A confidence that equals a threshold but for its rounding to a float is not above it.
constexpr double kConfidenceRounding = 1e-7;

// A cell's gap is the difference between its priority and its confidence. Gaps are scaled to whole numbers, so that
// equally good windows tie exactly. The widest window's sum fits in 32 bits.
constexpr double kStepsOfGap = 4096;

int64_t whole_microseconds(double seconds) { return std::llround(seconds * 1e6); }

// One step of SplitMix64. It breaks ties in place of a random draw, which a sensor may not make.
uint64_t scrambled(uint64_t bits) {
  bits += 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

}  // namespace

bool CameraRun::is_due(double time) const { return time == 0 || whole_microseconds(time) >= next_; }

void CameraRun::start() {
  const Cameras& network = floor_.network();
  grid_.assign(floor_.cells(), {});
  remembered_.clear();
  poses_.resize(network.devices.size());
  for (size_t camera = 0; camera < poses_.size(); ++camera) poses_[camera] = floor_.first_pose(camera);
  aims_ = poses_;
  nearby_.resize(poses_.size());
  now_ = 0;
  fading_ = 1e-6 / network.memory;
}

void CameraRun::update(double time, std::span<const size_t> people) {
  const Cameras& network = floor_.network();
  if (time == 0 || grid_.empty()) start();
  for (size_t camera = 0; camera < poses_.size(); ++camera) poses_[camera] = pose(camera, time);
  now_ = whole_microseconds(time);
  const int64_t interval = whole_microseconds(network.interval);
  next_ = (now_ / interval + 1) * interval;

  for (size_t camera = 0; camera < poses_.size(); ++camera) look(camera);
  count(people);
  covered_ = 0;
  std::erase_if(remembered_, [&](size_t cell) {
    const double overall = confidence(grid_[cell]);
    if (overall > network.threshold + kConfidenceRounding) ++covered_;
    if (overall == 0) grid_[cell].spatial = 0;
    return overall == 0;
  });
  for (size_t camera = 0; camera < poses_.size(); ++camera) decide(camera);
}

double CameraRun::coverage() const { return static_cast<double>(covered_) / static_cast<double>(floor_.open_cells()); }

bool CameraRun::sees_people_in(size_t cell) const {
  return confidence(grid_[cell]) > floor_.network().people_threshold + kConfidenceRounding;
}

CameraPose CameraRun::pose(size_t camera, double time) const {
  const double seconds = static_cast<double>(std::max<int64_t>(whole_microseconds(time) - now_, 0)) / 1e6;
  return moved_toward(floor_.network().devices[camera], poses_[camera], aims_[camera], seconds);
}

double CameraRun::confidence(const Knowledge& known) const {
  return known.spatial * std::max(0.0, 1 - static_cast<double>(now_ - known.when) * fading_);
}

void CameraRun::look(size_t camera) {
  const Camera& device = floor_.network().devices[camera];
  const CameraPose& from = poses_[camera];
  const CameraView view(device, from);
  if (device.type != Camera::Type::kDrone) {
    for (const CameraFloor::Sight& sight : floor_.mount(camera).sights) {
      if (view.holds(sight.offset)) observe(view, sight);
    }
    return;
  }
  Barriers& nearby = nearby_[camera];
  nearby.take_from(floor_.barriers(), Box{from.at, from.at}.grown(device.range + floor_.network().cell));
  const double radius = std::sqrt(device.range * device.range - from.height * from.height);
  floor_.each_open(floor_.block_round(from.at, radius), [&](GridCell cell) {
    const Vec2 centre = floor_.centre(cell);
    if (view.holds(centre - from.at) && !nearby.hide(from.at, centre)) observe(view, floor_.sight(from, cell));
  });
}

// Equations 3.15 to 3.17: a new observation replaces an old one only if its confidence exceeds what is left of the old
// one's.
void CameraRun::observe(const CameraView& view, const CameraFloor::Sight& sight) {
  Knowledge& known = grid_[sight.cell];
  const auto spatial = static_cast<float>(view.confidence(sight.distance));
  if (spatial <= confidence(known) + kConfidenceRounding) return;
  if (known.spatial == 0) remembered_.push_back(sight.cell);
  known = {spatial, 0, now_};
}

void CameraRun::count(std::span<const size_t> people) {
  const auto each = static_cast<float>(1 / floor_.network().crowded);
  for (const size_t cell : people) {
    Knowledge& known = grid_[cell];
    if (known.when == now_ && known.spatial > 0) known.observation = std::min(known.observation + each, 1.0F);
  }
}

// Equation 3.18: the target is the cell whose window has the greatest sum of gaps.
void CameraRun::decide(size_t camera) {
  const Cameras& network = floor_.network();
  const Camera& device = network.devices[camera];
  if (device.type == Camera::Type::kFixed) return;
  const bool flies = device.type == Camera::Type::kDrone;
  const CameraPose& from = poses_[camera];
  const CellBlock block = floor_.block_round(from.at, flies ? device.range : reach_at(device, device.zoom.least));
  sum_gaps(block);

  const uint64_t lot =
      scrambled(scrambled(scrambled(static_cast<uint64_t>(network.seed)) + static_cast<uint64_t>(now_)) + camera);
  std::pair<uint32_t, uint64_t> best;
  std::optional<Vec2> target;
  const auto consider = [&](GridCell cell) {
    const uint32_t gap = window_gap(cell);
    if (gap < best.first) return;
    const std::pair merit(gap, scrambled(lot + floor_.index(cell)));
    if (merit < best || (flies && nearby_[camera].stop(from.at, floor_.centre(cell)))) return;
    best = merit;
    target = floor_.centre(cell);
  };
  if (flies) floor_.each_open(block, consider);
  for (const GridCell cell : floor_.mount(camera).targets) consider(cell);
  aims_[camera] = target ? pose_for(device, from, *target) : from;
}

// The table's entries may overflow, but unsigned arithmetic still gives each window's sum exactly.
void CameraRun::sum_gaps(const CellBlock& block) {
  const Cameras& network = floor_.network();
  const int half = network.window / 2;
  summed_ = {block.first_column - half, block.end_column + half, block.first_row - half, block.end_row + half};
  const auto gap_of = [&](GridCell cell) -> uint32_t {
    if (cell.column < 0 || cell.column >= network.columns || cell.row < 0 || cell.row >= network.rows) return 0;
    if (!floor_.is_open(floor_.index(cell))) return 0;
    const Knowledge& known = grid_[floor_.index(cell)];
    const double lack = network.alpha * known.observation + (1 - network.alpha) - confidence(known);
    return static_cast<uint32_t>(kStepsOfGap * (network.shortfall_only ? std::max(lack, 0.0) : std::abs(lack)));
  };
  const auto width = static_cast<size_t>(summed_.end_column - summed_.first_column) + 1;
  sums_.assign(width * (static_cast<size_t>(summed_.end_row - summed_.first_row) + 1), 0);
  size_t at = width;
  for (int row = summed_.first_row; row < summed_.end_row; ++row, ++at) {
    uint32_t along = 0;
    for (int column = summed_.first_column; column < summed_.end_column; ++column) {
      along += gap_of({column, row});
      ++at;
      sums_[at] = sums_[at - width] + along;
    }
  }
}

uint32_t CameraRun::window_gap(GridCell cell) const {
  const int window = floor_.network().window;
  const auto side = static_cast<size_t>(window);
  const auto width = static_cast<size_t>(summed_.end_column - summed_.first_column) + 1;
  const size_t low = static_cast<size_t>(cell.row - window / 2 - summed_.first_row) * width +
                     static_cast<size_t>(cell.column - window / 2 - summed_.first_column);
  const size_t high = low + side * width;
  return sums_[high + side] - sums_[high] - sums_[low + side] + sums_[low];
}

}  // namespace crowdcheck::sensing
