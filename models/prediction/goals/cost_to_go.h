// Computes on a grid the least cost of walking from anywhere to a target, round the walls.
//
// It solves the eikonal equation |grad V| = cost by fast marching (Sethian 1996), with second-order differences where
// the front allows. V is the negative of the value function of a walker who may take any heading.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "simulator/geometry/walls.h"

namespace crowdcheck {

struct CostGridOptions {
  double cell_metres = 0.15;  // The spacing of the nodes. It grows until the area has no more than `max_cells`.
  size_t max_cells = 500000;
  double body_radius = 0.18;         // No route comes closer to a wall than this, or than 0.71 cells.
  double clearance = 0.3;            // Within this many metres of that limit the cost rises, up to double.
  std::function<double(Vec2)> cost;  // The positive cost of a metre at a point. If it is empty, the cost is 1.
};

// The nodes of a grid, and the cost of a metre at each. All the targets of a place share one grid.
class CostGrid {
 public:
  CostGrid(Walls walls, const Box& area, const CostGridOptions& options);

  [[nodiscard]] const Walls& walls() const { return walls_; }
  [[nodiscard]] double cell() const { return cell_; }
  [[nodiscard]] size_t columns() const { return columns_; }
  [[nodiscard]] size_t rows() const { return rows_; }
  // Returns the number of nodes, which are numbered row by row, from the lowest.
  [[nodiscard]] size_t nodes() const { return costs_.size(); }
  [[nodiscard]] Vec2 position(size_t node) const;
  [[nodiscard]] bool covers(Vec2 point) const {
    return point.x >= area_.low.x && point.x < area_.high.x && point.y >= area_.low.y && point.y < area_.high.y;
  }
  [[nodiscard]] const Box& area() const { return area_; }
  // Returns the cost of a metre at a node, which is infinite too close to a wall.
  [[nodiscard]] float cost(size_t node) const { return costs_[node]; }

  // Calls visit(node, weight) for those of the four nodes round a covered point that no wall hides from it.
  // The weights are bilinear, and never quite zero.
  template <typename Visit>
  void for_each_node_around(Vec2 point, Visit visit) const {
    const Vec2 cells = inverse_cell_ * (point - area_.low);
    const int column = std::min(static_cast<int>(cells.x), static_cast<int>(columns_) - 2);
    const int row = std::min(static_cast<int>(cells.y), static_cast<int>(rows_) - 2);
    const size_t first = static_cast<size_t>(row) * columns_ + static_cast<size_t>(column);
    const Vec2 part = {cells.x - column, cells.y - row};
    const bool open = wall_distances_[first] > 3 * cell_ / 2;
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; ++k) {
      const size_t node = first + k % 2 + k / 2 * columns_;
      const double weight = (k % 2 == 1 ? part.x : 1 - part.x) * (k / 2 == 1 ? part.y : 1 - part.y);
      if (open || is_visible_from(node, point)) visit(node, weight + kMinWeight);
    }
  }

  // Calls visit(node) for the nodes within a box.
  void for_each_node_in(const Box& box, const std::function<void(size_t node)>& visit) const;

 private:
  static constexpr double kMinWeight = 1e-9;

  [[nodiscard]] bool is_visible_from(size_t node, Vec2 point) const;

  Walls walls_;
  double cell_;
  double inverse_cell_;
  size_t columns_;
  size_t rows_;
  Box area_;
  std::vector<float> wall_distances_;  // Each node's distance to the closest wall, capped where it stops mattering.
  std::vector<float> costs_;
};

// The cost-to-go to one target. It is immutable, so threads may share it.
class CostToGo {
 public:
  // A target that is a point is given as a circle of radius 0. The target may lie off the grid, however far: the route
  // to it then leaves by the border and goes straight. Without a grid the whole plane is open, and the answers are
  // exact.
  CostToGo(std::shared_ptr<const CostGrid> grid, Shape target);

  [[nodiscard]] const Shape& target() const { return target_; }
  [[nodiscard]] const CostGrid* grid() const { return grid_.get(); }

  // Returns 0 in the target, and infinity where there is no route to it. Off the grid it is the straight distance.
  [[nodiscard]] double value(Vec2 point) const;

  struct LocalSlope {
    // The unit vector along which the value falls fastest. It is zero in the target, or with no route to it.
    Vec2 descent;
    double cost = 1;  // The cost of a metre at the point, which is how fast the value falls.
    bool in_target = false;
  };
  [[nodiscard]] LocalSlope slope(Vec2 point) const;
  [[nodiscard]] Vec2 descent(Vec2 point) const { return slope(point).descent; }

  // Returns how much the value falls from one point to another. It is not finite if either has no route to the target.
  [[nodiscard]] double progress(Vec2 from, Vec2 to) const;

 private:
  struct StoredDirection {
    float x = 0;
    float y = 0;
  };

  [[nodiscard]] bool is_on_grid(Vec2 point) const { return grid_ && grid_->covers(point); }
  [[nodiscard]] bool is_in_target(Vec2 point) const;
  void initialise_front();
  void find_descents();

  std::shared_ptr<const CostGrid> grid_;
  Shape target_;
  Box target_box_;
  double value_offset_ = 0;  // This is subtracted from the stored values, which would lose precision to a far target.
  std::vector<float> values_;
  std::vector<StoredDirection> descents_;
};

}  // namespace crowdcheck
