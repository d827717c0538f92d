// What the floor plan alone decides about a camera network. It is worked out once, and all runs share it.
//
// Its coordinates start at the corner of the grid, so that a scene far from the origin loses no precision.
#pragma once

#include <optional>
#include <vector>

#include "models/sensing/camera_view.h"

namespace crowdcheck::sensing {

// The columns and rows from the first up to, and not including, the end.
struct CellBlock {
  int first_column = 0;
  int end_column = 0;
  int first_row = 0;
  int end_row = 0;
};

struct GridCell {
  int column = 0;
  int row = 0;
};

class CameraFloor {
 public:
  struct Sight {
    size_t cell = 0;
    Vec2 offset;          // Of its centre, from below the camera.
    double distance = 0;  // From the lens to its nearest point.
  };

  // What a fixed or ptz camera can see in any pose.
  struct Mount {
    std::vector<Sight> sights;
    std::vector<GridCell> targets;  // The cells that a ptz may turn to.
  };

  // The scene is relative to `origin`, but for its cameras.
  CameraFloor(const Scene& scene, Vec2 origin);

  [[nodiscard]] const Cameras& network() const { return *network_; }
  [[nodiscard]] const Barriers& barriers() const { return barriers_; }
  [[nodiscard]] const Mount& mount(size_t camera) const { return mounts_[camera]; }
  [[nodiscard]] CameraPose first_pose(size_t camera) const;

  // A cell is open if its centre is in the area and in no obstacle. No other cell counts for anything.
  [[nodiscard]] bool is_open(size_t cell) const { return open_[cell] != 0; }
  [[nodiscard]] size_t open_cells() const { return open_cells_; }
  [[nodiscard]] size_t cells() const { return open_.size(); }

  [[nodiscard]] size_t index(GridCell cell) const {
    return static_cast<size_t>(cell.row) * static_cast<size_t>(network_->columns) + static_cast<size_t>(cell.column);
  }
  [[nodiscard]] Vec2 centre(GridCell cell) const { return network_->cell * Vec2{cell.column + 0.5, cell.row + 0.5}; }

  // Those that meet a square with this half side.
  [[nodiscard]] CellBlock block_round(Vec2 point, double half) const;

  // Visits the open cells of a block, row by row.
  template <typename Visit>
  void each_open(const CellBlock& block, const Visit& visit) const {
    for (int row = block.first_row; row < block.end_row; ++row) {
      for (int column = block.first_column; column < block.end_column; ++column) {
        if (is_open(index({column, row}))) visit(GridCell{column, row});
      }
    }
  }

  [[nodiscard]] Sight sight(const CameraPose& from, GridCell cell) const;

  // The open cell of someone at a point of the scene: their own, or else the nearest of its neighbours if they are in
  // the area. That is for those who stand right by an obstacle.
  [[nodiscard]] std::optional<size_t> cell_of(Vec2 person) const;

 private:
  void find_open_cells(const Scene& scene);
  [[nodiscard]] Mount survey(size_t camera) const;

  std::shared_ptr<const Cameras> network_;
  Vec2 corner_;  // In the scene.
  Shape area_;
  Barriers barriers_;
  std::vector<uint8_t> open_;
  size_t open_cells_ = 0;
  std::vector<Mount> mounts_;
};

}  // namespace crowdcheck::sensing
