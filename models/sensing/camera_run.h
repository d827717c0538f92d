// The state of a camera network in one run, after Bisagno's thesis, chapter 3. Each cell keeps its best recent
// observation, whose confidence fades with time. Each moving camera greedily heads for the window of cells whose
// confidence is furthest from their priority.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "models/sensing/camera_floor.h"

namespace crowdcheck::sensing {

class CameraRun {
 public:
  // The grid must outlive this object.
  explicit CameraRun(const CameraFloor& floor) : floor_(floor) {}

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
  struct Knowledge {
    float spatial = 0;
    float observation = 0;
    int64_t when = 0;
  };

  void start();
  [[nodiscard]] double confidence(const Knowledge& known) const;
  void look(size_t camera);
  void observe(const CameraView& view, const CameraFloor::Sight& sight);
  void count(std::span<const size_t> people);
  void decide(size_t camera);
  void sum_gaps(const CellBlock& block);
  [[nodiscard]] uint32_t window_gap(GridCell cell) const;

  const CameraFloor& floor_;
  int64_t now_ = 0;
  int64_t next_ = 0;
  double fading_ = 0;  // The loss of time confidence in a microsecond.
  std::vector<Knowledge> grid_;
  std::vector<size_t> remembered_;  // The cells whose spatial confidence is not 0.
  std::vector<CameraPose> poses_;
  std::vector<CameraPose> aims_;
  std::vector<Barriers> nearby_;  // The barriers within range of each drone.
  size_t covered_ = 0;

  CellBlock summed_;  // The cells that the summed-area table covers. They may reach beyond the grid.
  std::vector<uint32_t> sums_;
};

}  // namespace crowdcheck::sensing
