// The grid of cells that a camera network is to cover, and which of them each mounted camera can see. All of it follows
// from the floor plan, so it is computed once and shared by all runs.
//
// Its coordinates start at the corner of the grid, so that a scene far from the origin loses no precision.
#pragma once

#include <optional>
#include <vector>

#include "models/sensing/cameras/camera_frustum.h"

namespace crowdcheck::sensing {

// A rectangle of cells. The end column and the end row are not part of it.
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

class CoverageGrid {
 public:
  struct SightLine {
    size_t cell = 0;
    Vec2 offset;          // From the point below the camera to the cell's centre.
    double distance = 0;  // From the lens to the cell's nearest point.
  };

  // The cells that a fixed or ptz camera can see in any of its poses.
  struct MountedView {
    std::vector<SightLine> sight_lines;
    std::vector<GridCell> targets;  // The cells that a ptz camera may turn to.
  };

  // The scene is relative to `origin`, except for its cameras, which are in world coordinates.
  CoverageGrid(const Scene& scene, Vec2 origin);

  [[nodiscard]] const CameraNetwork& network() const { return *network_; }
  [[nodiscard]] const SightBarriers& barriers() const { return barriers_; }
  [[nodiscard]] const MountedView& mounted_view(size_t camera) const { return mounted_views_[camera]; }
  [[nodiscard]] CameraPose initial_pose(size_t camera) const;

  // A cell is open if its centre is in the area and in no obstacle. No other cell counts for anything.
  [[nodiscard]] bool is_open(size_t cell) const { return open_[cell] != 0; }
  [[nodiscard]] size_t open_cell_count() const { return open_cell_count_; }
  [[nodiscard]] size_t cell_count() const { return open_.size(); }

  [[nodiscard]] size_t index(GridCell cell) const {
    return static_cast<size_t>(cell.row) * static_cast<size_t>(network_->columns) + static_cast<size_t>(cell.column);
  }
  [[nodiscard]] Vec2 centre(GridCell cell) const {
    return network_->cell_metres * Vec2{cell.column + 0.5, cell.row + 0.5};
  }

  // The cells that meet the square round `point` whose sides are twice `half` long.
  [[nodiscard]] CellBlock block_around(Vec2 point, double half) const;

  // Visits the open cells of a block, row by row.
  template <typename Visit>
  void for_each_open_cell(const CellBlock& block, const Visit& visit) const {
    for (int row = block.first_row; row < block.end_row; ++row) {
      for (int column = block.first_column; column < block.end_column; ++column) {
        if (is_open(index({column, row}))) visit(GridCell{column, row});
      }
    }
  }

  [[nodiscard]] SightLine sight_line(const CameraPose& from, GridCell cell) const;

  // The open cell of someone at a point of the scene. If they are in the area but their own cell is not open, as
  // happens right by an obstacle, it is the nearest neighbouring cell in their line of sight.
  [[nodiscard]] std::optional<size_t> cell_of(Vec2 person) const;

 private:
  void find_open_cells(const Scene& scene);
  [[nodiscard]] MountedView find_mounted_view(size_t camera) const;

  std::shared_ptr<const CameraNetwork> network_;
  Vec2 corner_;  // The corner of the grid, in the scene's coordinates.
  Shape area_;
  SightBarriers barriers_;
  std::vector<uint8_t> open_;
  size_t open_cell_count_ = 0;
  std::vector<MountedView> mounted_views_;
};

}  // namespace crowdcheck::sensing
