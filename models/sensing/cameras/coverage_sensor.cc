// The sensor behind coverage, people_coverage and seen(p). It runs one camera network for each lane.
#include <limits>

#include "models/sensing/cameras/camera_network_state.h"
#include "models/sensing/sensors.h"

namespace crowdcheck::sensing {
namespace {

class CameraCoverageSensor final : public CoverageSensor {
 public:
  explicit CameraCoverageSensor(const CoverageGrid& grid) : grid_(grid), networks_(kLanes, CameraNetworkState(grid)) {}

  void update(const CrowdState& crowd, double time, LaneMask lanes) override {
    crowd_ = &crowd;
    lanes_ = lanes;
    for (const size_t lane : EachLane(lanes)) {
      if (networks_[lane].is_due(time)) networks_[lane].update(time, occupied_cells(lane));
    }
  }

  Floats coverage() override {
    Floats shares = {};
    for (const size_t lane : EachLane(lanes_)) shares[lane] = static_cast<float>(networks_[lane].coverage());
    return shares;
  }

  Floats people_coverage() override {
    Floats shares = Floats::all(std::numeric_limits<float>::quiet_NaN());
    for (const size_t lane : EachLane(lanes_)) {
      const std::span<const size_t> cells = occupied_cells(lane);
      const auto count =
          std::ranges::count_if(cells, [&](size_t cell) { return networks_[lane].sees_people_in(cell); });
      if (!cells.empty()) shares[lane] = static_cast<float>(count) / static_cast<float>(cells.size());
    }
    return shares;
  }

  LaneMask seen(int slot) override {
    const Body& body = (*crowd_)[slot];
    LaneMask lanes = 0;
    for (const size_t lane : EachLane(lanes_ & body.present)) {
      const std::optional<size_t> cell = grid_.cell_of(body.at.get(lane));
      if (cell && networks_[lane].sees_people_in(*cell)) lanes |= lane_bit(lane);
    }
    return lanes;
  }

 private:
  // The cell of each person who is in the area.
  std::span<const size_t> occupied_cells(size_t lane) {
    cells_.clear();
    for (const int slot : crowd_->active) {
      const Body& body = (*crowd_)[slot];
      if (!has_lane(body.present, lane)) continue;
      if (const std::optional<size_t> cell = grid_.cell_of(body.at.get(lane))) cells_.push_back(*cell);
    }
    return cells_;
  }

  const CoverageGrid& grid_;
  std::vector<CameraNetworkState> networks_;
  const CrowdState* crowd_ = nullptr;  // The state that is being asked about.
  LaneMask lanes_ = 0;
  std::vector<size_t> cells_;
};

class CoverageSensorFactory final : public SensorFactory {
 public:
  explicit CoverageSensorFactory(const SensorContext& context) : grid_(*context.scene, context.origin) {
    if (grid_.open_cell_count() == 0) {
      throw Error("no cell of the cameras' 'area' has its centre in that area and outside the obstacles");
    }
  }

  [[nodiscard]] std::unique_ptr<Sensor> make_sensor() const override {
    return std::make_unique<CameraCoverageSensor>(grid_);
  }
  [[nodiscard]] bool keeps_state_by_slot() const override { return false; }

 private:
  CoverageGrid grid_;
};

}  // namespace

std::unique_ptr<SensorFactory> CoverageSensor::install(const SensorContext& context) {
  if (!context.scene->cameras) throw Error("this needs a scene with 'cameras'");
  return std::make_unique<CoverageSensorFactory>(context);
}

}  // namespace crowdcheck::sensing
