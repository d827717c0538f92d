// coverage, people_coverage and seen(p): a camera network for each lane. And the same network for one run alone.
#include <limits>

#include "models/sensing/camera_run.h"
#include "models/sensing/sensors.h"

namespace crowdcheck::sensing {
namespace {

class NetworkSensor final : public CoverageSensor {
 public:
  explicit NetworkSensor(const CameraFloor& floor) : floor_(floor), runs_(kLanes, CameraRun(floor)) {}

  void watch(const CrowdState& crowd, double time, LaneMask lanes) override {
    crowd_ = &crowd;
    lanes_ = lanes;
    for (const size_t lane : EachLane(lanes)) {
      if (runs_[lane].is_due(time)) runs_[lane].update(time, occupied_cells(lane));
    }
  }

  Floats coverage() override {
    Floats shares = {};
    for (const size_t lane : EachLane(lanes_)) shares[lane] = static_cast<float>(runs_[lane].coverage());
    return shares;
  }

  Floats people_coverage() override {
    Floats shares = Floats::all(std::numeric_limits<float>::quiet_NaN());
    for (const size_t lane : EachLane(lanes_)) {
      const std::span<const size_t> cells = occupied_cells(lane);
      const auto count = std::ranges::count_if(cells, [&](size_t cell) { return runs_[lane].sees_people_in(cell); });
      if (!cells.empty()) shares[lane] = static_cast<float>(count) / static_cast<float>(cells.size());
    }
    return shares;
  }

  LaneMask seen(int slot) override {
    const Body& body = (*crowd_)[slot];
    LaneMask lanes = 0;
    for (const size_t lane : EachLane(lanes_ & body.present)) {
      const std::optional<size_t> cell = floor_.cell_of(body.at.get(lane));
      if (cell && runs_[lane].sees_people_in(*cell)) lanes |= lane_bit(lane);
    }
    return lanes;
  }

 private:
  // One for each person in the area.
  std::span<const size_t> occupied_cells(size_t lane) {
    cells_.clear();
    for (const int slot : crowd_->active) {
      const Body& body = (*crowd_)[slot];
      if (!has_lane(body.present, lane)) continue;
      if (const std::optional<size_t> cell = floor_.cell_of(body.at.get(lane))) cells_.push_back(*cell);
    }
    return cells_;
  }

  const CameraFloor& floor_;
  std::vector<CameraRun> runs_;
  const CrowdState* crowd_ = nullptr;  // The state that is being asked about.
  LaneMask lanes_ = 0;
  std::vector<size_t> cells_;
};

class NetworkInstallation final : public Installation<CoverageSensor> {
 public:
  explicit NetworkInstallation(const Premises& premises) : floor_(*premises.scene, premises.origin) {
    if (floor_.open_cells() == 0) {
      throw Error("no cell of the cameras' 'area' has its centre in that area and outside the obstacles");
    }
  }

  [[nodiscard]] std::unique_ptr<CoverageSensor> make_sensor() const override {
    return std::make_unique<NetworkSensor>(floor_);
  }

 private:
  CameraFloor floor_;
};

}  // namespace

std::unique_ptr<Installation<CoverageSensor>> install_cameras(const Premises& premises) {
  return std::make_unique<NetworkInstallation>(premises);
}

struct CameraFollower::Parts {
  explicit Parts(const Scene& scene) : floor(scene, {}), run(floor) { run.update(0, {}); }

  CameraFloor floor;
  CameraRun run;
  double time = 0;
};

CameraFollower::CameraFollower(const Scene& scene) : parts_(std::make_unique<Parts>(scene)) {}

CameraFollower::~CameraFollower() = default;

void CameraFollower::watch(std::span<const Vec2> people, double time) {
  parts_->time = time;
  if (!parts_->run.is_due(time)) return;
  std::vector<size_t> cells;
  for (const Vec2 person : people) {
    if (const std::optional<size_t> cell = parts_->floor.cell_of(person)) cells.push_back(*cell);
  }
  parts_->run.update(time, cells);
}

std::vector<CameraPose> CameraFollower::poses() const {
  const Cameras& network = parts_->floor.network();
  std::vector<CameraPose> poses(network.devices.size());
  for (size_t camera = 0; camera < poses.size(); ++camera) {
    poses[camera] = parts_->run.pose(camera, parts_->time);
    poses[camera].at += network.corner;
  }
  return poses;
}

std::vector<Vec2> CameraFollower::footprint(size_t camera) const {
  const Cameras& network = parts_->floor.network();
  const CameraView view(network.devices[camera], parts_->run.pose(camera, parts_->time));
  std::vector<Vec2> outline = view.outline(parts_->floor.barriers());
  for (Vec2& point : outline) point += network.corner;
  return outline;
}

}  // namespace crowdcheck::sensing
