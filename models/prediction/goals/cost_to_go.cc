#include "models/prediction/goals/cost_to_go.h"

#include <cmath>
#include <limits>
#include <queue>
#include <utility>

namespace crowdcheck {
namespace {

constexpr float kUnreachable = std::numeric_limits<float>::infinity();

// Round coordinates put nodes exactly on edges. Which side they count to must not depend on where the origin is.
constexpr double kNodeEdgeTolerance = 1e-6;

double cell_size_for(const Box& area, const CostGridOptions& options) {
  const Vec2 size = area.high - area.low;
  const auto most = static_cast<double>(std::max<size_t>(options.max_cells, 16));
  double cell = options.cell_metres;
  while ((size.x / cell + 2) * (size.y / cell + 2) > most) cell *= 1.05;
  return cell;
}

// Returns the vector from a point to the closest point of a shape, which is zero inside the shape.
Vec2 offset_to_shape(const Shape& shape, Vec2 point) {
  if (const auto* circle = std::get_if<Circle>(&shape)) {
    const Vec2 offset = circle->centre - point;
    return std::max(norm(offset) - circle->radius, 0.0) * unit(offset);
  }
  if (contains(shape, point)) return {};
  const std::vector<Vec2>& corners = std::get<Polygon>(shape).corners;
  Vec2 best = corners.back() - point;
  Vec2 a = corners.back();
  for (const Vec2 b : corners) {
    const Vec2 offset = closest_on_segment(std::exchange(a, b), b, point) - point;
    if (dot(offset, offset) < dot(best, best)) best = offset;
  }
  return best;
}

// The fast marching method: it spreads the values outward from the nodes that have one, in rising order.
class FastMarching {
 public:
  FastMarching(const CostGrid& grid, std::vector<float>& values)
      : grid_(grid), values_(values), settled_(values.size(), kUnreachable) {}

  void run() {
    for (size_t node = 0; node < values_.size(); ++node) {
      if (values_[node] < kUnreachable) front_.emplace(values_[node], node);
    }
    const size_t columns = grid_.columns();
    while (!front_.empty()) {
      const size_t node = front_.top().second;
      front_.pop();
      if (settled_[node] < kUnreachable) continue;
      settled_[node] = values_[node];
      const size_t column = node % columns;
      const size_t row = node / columns;
      if (column > 0) update(column - 1, row);
      if (column + 1 < columns) update(column + 1, row);
      if (row > 0) update(column, row - 1);
      if (row + 1 < grid_.rows()) update(column, row + 1);
    }
  }

 private:
  // The derivative along one axis, in cells, is weight * (V - from).
  struct UpwindDifference {
    double from = 0;
    double weight = 1;
  };

  [[nodiscard]] UpwindDifference upwind(size_t node, size_t stride, size_t index, size_t count) const {
    const auto below = [&](size_t by) { return index >= by ? settled_[node - by * stride] : kUnreachable; };
    const auto above = [&](size_t by) { return index + by < count ? settled_[node + by * stride] : kUnreachable; };
    const bool from_below = below(1) < above(1);
    const double next = from_below ? below(1) : above(1);
    const double beyond = from_below ? below(2) : above(2);
    if (next < kUnreachable && beyond < next && beyond > 0) return {(4 * next - beyond) / 3, 1.5};
    return {next, 1};
  }

  void update(size_t column, size_t row) {
    const size_t node = row * grid_.columns() + column;
    const double step = grid_.cost(node) * grid_.cell();
    if (settled_[node] < kUnreachable || step == kUnreachable) return;
    const UpwindDifference x = upwind(node, 1, column, grid_.columns());
    const UpwindDifference y = upwind(node, grid_.columns(), row, grid_.rows());
    double value = std::min(x.from + step / x.weight, y.from + step / y.weight);
    if (value > std::max(x.from, y.from)) {
      const double a = x.weight * x.weight;
      const double b = y.weight * y.weight;
      const double gap = x.from - y.from;
      value = (a * x.from + b * y.from + std::sqrt((a + b) * step * step - a * b * gap * gap)) / (a + b);
    }
    if (static_cast<float>(value) >= values_[node]) return;
    values_[node] = static_cast<float>(value);
    front_.emplace(values_[node], node);
  }

  using FrontEntry = std::pair<float, uint32_t>;

  const CostGrid& grid_;
  std::vector<float>& values_;
  std::vector<float> settled_;  // The values that are final.
  std::priority_queue<FrontEntry, std::vector<FrontEntry>, std::greater<>> front_;
};

}  // namespace

CostGrid::CostGrid(Walls walls, const Box& area, const CostGridOptions& options)
    : walls_(std::move(walls)),
      cell_(cell_size_for(area, options)),
      inverse_cell_(1 / cell_),
      columns_(static_cast<size_t>((area.high.x - area.low.x + kNodeEdgeTolerance) / cell_) + 2),
      rows_(static_cast<size_t>((area.high.y - area.low.y + kNodeEdgeTolerance) / cell_) + 2),
      area_(area) {
  area_.high = position(columns_ * rows_ - 1);
  // A wall that passes through a cell is within 0.71 cells of one end of each side and diagonal that it cuts.
  const double limit = std::max(options.body_radius, 0.71 * cell_);
  const double influence_metres = std::max(limit + options.clearance, 2 * cell_);
  wall_distances_.assign(columns_ * rows_, static_cast<float>(influence_metres));
  for (const WallSegment& wall : walls_.all()) {
    // The wall is taken in short pieces, because the bounding box of a long slanting wall is mostly empty.
    const int pieces = 1 + static_cast<int>(std::min(norm(wall.b - wall.a) / (4 * influence_metres), 1e4));
    const Vec2 piece = (wall.b - wall.a) / pieces;
    for (int k = 0; k < pieces; ++k) {
      for_each_node_in(
          Box::around(wall.a + k * piece, wall.a + (k + 1) * piece).expanded(influence_metres + wall.radius),
          [&](size_t node) {
            wall_distances_[node] = std::min(wall_distances_[node], static_cast<float>(wall.distance(position(node))));
          });
    }
  }
  costs_.assign(wall_distances_.size(), kUnreachable);
  for (size_t node = 0; node < nodes(); ++node) {
    if (wall_distances_[node] < limit) continue;
    const double closeness =
        options.clearance > 0 ? std::max(1 - (wall_distances_[node] - limit) / options.clearance, 0.0) : 0;
    costs_[node] = static_cast<float>((1 + closeness * closeness) * (options.cost ? options.cost(position(node)) : 1));
  }
}

Vec2 CostGrid::position(size_t node) const {
  const size_t row = node / columns_;
  return area_.low + cell_ * Vec2{static_cast<double>(node % columns_), static_cast<double>(row)};
}

void CostGrid::for_each_node_in(const Box& box, const std::function<void(size_t node)>& visit) const {
  const Vec2 low = (box.low - area_.low) / cell_;
  const Vec2 high = (box.high - area_.low) / cell_;
  const auto clamped_index = [](double index, size_t count) {
    return static_cast<size_t>(std::clamp(index, 0.0, static_cast<double>(count)));
  };
  for (size_t row = clamped_index(std::ceil(low.y), rows_); row < clamped_index(high.y + 1, rows_); ++row) {
    for (size_t column = clamped_index(std::ceil(low.x), columns_); column < clamped_index(high.x + 1, columns_);
         ++column) {
      visit(row * columns_ + column);
    }
  }
}

bool CostGrid::is_visible_from(size_t node, Vec2 point) const {
  if (costs_[node] == kUnreachable) return false;
  const Vec2 at = position(node);
  return norm(point - at) < wall_distances_[node] || !walls_.is_line_of_sight_blocked(point, at);
}

CostToGo::CostToGo(std::shared_ptr<const CostGrid> grid, Shape target)
    : grid_(std::move(grid)), target_(std::move(target)), target_box_(bounds(target_)) {
  if (!grid_) return;
  values_.assign(grid_->nodes(), kUnreachable);
  initialise_front();
  FastMarching(*grid_, values_).run();
  find_descents();
}

// Gives the straight distance to the nodes close to the target, where the front is too curved for finite differences,
// and to those on the border that face a target beyond it.
void CostToGo::initialise_front() {
  const CostGrid& grid = *grid_;
  const double near = 4 * grid.cell() + kNodeEdgeTolerance;
  if (!target_box_.intersects(grid.area())) {
    const Vec2 size = grid.area().high - grid.area().low;
    value_offset_ = std::max(norm(offset_to_shape(target_, grid.area().low)) - norm(size), 0.0);
  }
  const auto set_straight_value = [&](size_t node, Vec2 offset, double cost) {
    const Vec2 at = grid.position(node);
    if (grid.cost(node) == kUnreachable || grid.walls().is_line_of_sight_blocked(at, at + offset)) return;
    values_[node] = static_cast<float>(cost * norm(offset) - value_offset_);
  };
  const auto from_border = [&](size_t node) {
    const Vec2 offset = offset_to_shape(target_, grid.position(node));
    const Vec2 ahead = grid.position(node) + grid.cell() / 2 * unit(offset);
    if (!grid.area().expanded(1e-6).intersects({ahead, ahead})) set_straight_value(node, offset, 1);
  };
  for (size_t column = 0; column < grid.columns(); ++column) {
    from_border(column);
    from_border(grid.nodes() - 1 - column);
  }
  for (size_t first = 0; first < grid.nodes(); first += grid.columns()) {
    from_border(first);
    from_border(first + grid.columns() - 1);
  }
  grid.for_each_node_in(target_box_.expanded(near), [&](size_t node) {
    const Vec2 offset = offset_to_shape(target_, grid.position(node));
    if (norm(offset) <= near)
      set_straight_value(node, norm(offset) < kNodeEdgeTolerance ? Vec2() : offset, grid.cost(node));
  });
}

// Uses central differences where the value slopes one way. On a ridge between two routes it takes the steeper side, and
// next to a wall the open side. The border of the grid does not count as a wall.
void CostToGo::find_descents() {
  const size_t columns = grid_->columns();
  descents_.resize(values_.size());
  const auto fall = [&](size_t node, size_t stride, size_t index, size_t count) -> double {
    const float down = index > 0 ? values_[node] - values_[node - stride] : -kUnreachable;
    const float up = index + 1 < count ? values_[node] - values_[node + stride] : -kUnreachable;
    if (index == 0 && up > -kUnreachable) return up;
    if (index + 1 == count && down > -kUnreachable) return -down;
    if (down > -kUnreachable && up > -kUnreachable && (down <= 0 || up <= 0)) return (up - down) / 2;
    return up >= down ? std::max(up, 0.0F) : -std::max(down, 0.0F);
  };
  for (size_t row = 0, node = 0; row < grid_->rows(); ++row) {
    for (size_t column = 0; column < columns; ++column, ++node) {
      if (values_[node] == kUnreachable) continue;
      const Vec2 descent = unit({fall(node, 1, column, columns), fall(node, columns, row, grid_->rows())});
      descents_[node] = {static_cast<float>(descent.x), static_cast<float>(descent.y)};
    }
  }
}

// The bounding box is tested without a branch for each side, since such branches are hard to predict.
bool CostToGo::is_in_target(Vec2 point) const {
  const Vec2 below = target_box_.low - point;
  const Vec2 above = point - target_box_.high;
  return std::max(std::max(below.x, below.y), std::max(above.x, above.y)) <= 0 && contains(target_, point);
}

double CostToGo::value(Vec2 point) const {
  if (!is_on_grid(point) || is_in_target(point)) return norm(offset_to_shape(target_, point));
  double sum = 0;
  double weights = 0;
  grid_->for_each_node_around(point, [&](size_t node, double weight) {
    if (values_[node] == kUnreachable) return;
    sum += weight * values_[node];
    weights += weight;
  });
  return weights > 0 ? value_offset_ + sum / weights : kUnreachable;
}

CostToGo::LocalSlope CostToGo::slope(Vec2 point) const {
  if (is_in_target(point)) return {{}, 1, true};
  if (!is_on_grid(point)) return {unit(offset_to_shape(target_, point))};
  double x = 0;
  double y = 0;
  double cost = 0;
  double weights = 0;
  grid_->for_each_node_around(point, [&](size_t node, double weight) {
    if (grid_->cost(node) == kUnreachable) return;
    x += weight * descents_[node].x;
    y += weight * descents_[node].y;
    cost += weight * grid_->cost(node);
    weights += weight;
  });
  return {unit({x, y}), weights > 0 ? cost / weights : 1};
}

double CostToGo::progress(Vec2 from, Vec2 to) const {
  if (is_on_grid(from) && is_on_grid(to)) return value(from) - value(to);
  return norm(offset_to_shape(target_, from)) - norm(offset_to_shape(target_, to));
}

}  // namespace crowdcheck
