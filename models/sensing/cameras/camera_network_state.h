// The state of a camera network in one run, after Bisagno's thesis, chapter 3. Each cell keeps its best recent
// observation, whose confidence fades with time. Each moving camera greedily heads for the window of cells whose
// confidence is furthest from their priority.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "models/sensing/cameras/coverage_grid.h"

namespace crowdcheck::sensing {

class CameraNetworkState {
 public:
  // The grid must outlive this object.
  explicit CameraNetworkState(const CoverageGrid& grid) : grid_(grid) {}

  // Whether an update is due at this time. One always is at time 0.
  [[nodiscard]] bool is_due(double time) const;

  // Moves the cameras, records what they see, and chooses their next targets. `people` has the cell of each person.
  void update(double time, std::span<const size_t> people);

  // Both answer for the time of the last update.
  [[nodiscard]] double coverage() const;
  [[nodiscard]] bool sees_people_in(size_t cell) const;

  // A camera's pose in the grid's coordinates, at a time no earlier than the last update.
  [[nodiscard]] CameraPose pose(size_t camera, double time) const;

 private:
  // Times are whole microseconds, so that a recording of a run gets the very decisions of that run.
  struct CellObservation {
    float spatial_confidence = 0;
    float occupancy = 0;
    int64_t time_microseconds = 0;
  };

  void start();
  [[nodiscard]] double confidence(const CellObservation& observation) const;
  void observe_view(size_t camera);
  void observe_cell(const CameraFrustum& view, const CoverageGrid::SightLine& sight);
  void count_people(std::span<const size_t> people);
  void choose_target(size_t camera);
  void build_summed_area_table(const CellBlock& block);
  [[nodiscard]] uint32_t window_gap(GridCell cell) const;

  const CoverageGrid& grid_;
  int64_t now_microseconds_ = 0;
  int64_t next_update_microseconds_ = 0;
  double decay_per_microsecond_ = 0;  // The loss of time confidence in a microsecond.
  std::vector<CellObservation> cells_;
  std::vector<size_t> observed_cells_;  // The cells whose spatial confidence is not 0.
  std::vector<CameraPose> poses_;
  std::vector<CameraPose> target_poses_;
  std::vector<SightBarriers> nearby_barriers_;  // The barriers within range of each drone.
  size_t covered_cells_ = 0;

  CellBlock summed_block_;  // The cells that the summed-area table covers. They may reach beyond the grid.
  std::vector<uint32_t> summed_area_table_;
};

}  // namespace crowdcheck::sensing
