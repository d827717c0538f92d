#include "models/prediction/cost_to_go.h"

#include <cmath>
#include <limits>
#include <queue>
#include <utility>

namespace crowdcheck {
namespace {

constexpr float kNoWay = std::numeric_limits<float>::infinity();

// Round coordinates put nodes exactly on edges. Which side they count to must not depend on where the origin is.
constexpr double kOnTheEdge = 1e-6;

double cell_for(const Box& area, const TerrainOptions& options) {
  const Vec2 size = area.high - area.low;
  const auto most = static_cast<double>(std::max<size_t>(options.most_cells, 16));
  double cell = options.cell;
  while ((size.x / cell + 2) * (size.y / cell + 2) > most) cell *= 1.05;
  return cell;
}

// Returns the vector from a point to the closest point of a shape, which is zero inside the shape.
Vec2 way_into(const Shape& shape, Vec2 point) {
  if (const auto* circle = std::get_if<Circle>(&shape)) {
    const Vec2 way = circle->centre - point;
    return std::max(norm(way) - circle->radius, 0.0) * unit(way);
  }
  if (contains(shape, point)) return {};
  const std::vector<Vec2>& corners = std::get<Polygon>(shape).corners;
  Vec2 best = corners.back() - point;
  Vec2 a = corners.back();
  for (const Vec2 b : corners) {
    const Vec2 way = closest_on_segment(std::exchange(a, b), b, point) - point;
    if (dot(way, way) < dot(best, best)) best = way;
  }
  return best;
}

// The fast marching method: it spreads the values outward from the nodes that have one, in rising order.
class Marcher {
 public:
  Marcher(const Terrain& terrain, std::vector<float>& values)
      : terrain_(terrain), values_(values), settled_(values.size(), kNoWay) {}

  void run() {
    for (size_t node = 0; node < values_.size(); ++node) {
      if (values_[node] < kNoWay) front_.emplace(values_[node], node);
    }
    const size_t columns = terrain_.columns();
    while (!front_.empty()) {
      const size_t node = front_.top().second;
      front_.pop();
      if (settled_[node] < kNoWay) continue;
      settled_[node] = values_[node];
      const size_t column = node % columns;
      const size_t row = node / columns;
      if (column > 0) update(column - 1, row);
      if (column + 1 < columns) update(column + 1, row);
      if (row > 0) update(column, row - 1);
      if (row + 1 < terrain_.rows()) update(column, row + 1);
    }
  }

 private:
  // The derivative along one axis, in cells, is weight * (V - from).
  struct Difference {
    double from = 0;
    double weight = 1;
  };

  [[nodiscard]] Difference upwind(size_t node, size_t stride, size_t index, size_t count) const {
    const auto below = [&](size_t by) { return index >= by ? settled_[node - by * stride] : kNoWay; };
    const auto above = [&](size_t by) { return index + by < count ? settled_[node + by * stride] : kNoWay; };
    const bool from_below = below(1) < above(1);
    const double next = from_below ? below(1) : above(1);
    const double beyond = from_below ? below(2) : above(2);
    if (next < kNoWay && beyond < next && beyond > 0) return {(4 * next - beyond) / 3, 1.5};
    return {next, 1};
  }

  void update(size_t column, size_t row) {
    const size_t node = row * terrain_.columns() + column;
    const double step = terrain_.cost(node) * terrain_.cell();
    if (settled_[node] < kNoWay || step == kNoWay) return;
    const Difference x = upwind(node, 1, column, terrain_.columns());
    const Difference y = upwind(node, terrain_.columns(), row, terrain_.rows());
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

  using Entry = std::pair<float, uint32_t>;

  const Terrain& terrain_;
  std::vector<float>& values_;
  std::vector<float> settled_;  // The values that are final.
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> front_;
};

}  // namespace

Terrain::Terrain(Walls walls, const Box& area, const TerrainOptions& options)
    : walls_(std::move(walls)),
      cell_(cell_for(area, options)),
      inverse_cell_(1 / cell_),
      columns_(static_cast<size_t>((area.high.x - area.low.x + kOnTheEdge) / cell_) + 2),
      rows_(static_cast<size_t>((area.high.y - area.low.y + kOnTheEdge) / cell_) + 2),
      area_(area) {
  area_.high = place(columns_ * rows_ - 1);
  // A wall that passes through a cell is within 0.71 cells of one end of each side and diagonal that it cuts.
  const double limit = std::max(options.body, 0.71 * cell_);
  const double felt = std::max(limit + options.clearance, 2 * cell_);
  rooms_.assign(columns_ * rows_, static_cast<float>(felt));
  for (const Wall& wall : walls_.all()) {
    // The wall is taken in short pieces, because the bounding box of a long slanting wall is mostly empty.
    const int stretches = 1 + static_cast<int>(std::min(norm(wall.b - wall.a) / (4 * felt), 1e4));
    const Vec2 stretch = (wall.b - wall.a) / stretches;
    for (int k = 0; k < stretches; ++k) {
      each_in(Box::round(wall.a + k * stretch, wall.a + (k + 1) * stretch).grown(felt + wall.radius), [&](size_t node) {
        rooms_[node] = std::min(rooms_[node], static_cast<float>(wall.distance(place(node))));
      });
    }
  }
  costs_.assign(rooms_.size(), kNoWay);
  for (size_t node = 0; node < nodes(); ++node) {
    if (rooms_[node] < limit) continue;
    const double closeness = options.clearance > 0 ? std::max(1 - (rooms_[node] - limit) / options.clearance, 0.0) : 0;
    costs_[node] = static_cast<float>((1 + closeness * closeness) * (options.cost ? options.cost(place(node)) : 1));
  }
}

Vec2 Terrain::place(size_t node) const {
  const size_t row = node / columns_;
  return area_.low + cell_ * Vec2{static_cast<double>(node % columns_), static_cast<double>(row)};
}

void Terrain::each_in(const Box& box, const std::function<void(size_t node)>& visit) const {
  const Vec2 low = (box.low - area_.low) / cell_;
  const Vec2 high = (box.high - area_.low) / cell_;
  const auto held = [](double index, size_t count) {
    return static_cast<size_t>(std::clamp(index, 0.0, static_cast<double>(count)));
  };
  for (size_t row = held(std::ceil(low.y), rows_); row < held(high.y + 1, rows_); ++row) {
    for (size_t column = held(std::ceil(low.x), columns_); column < held(high.x + 1, columns_); ++column) {
      visit(row * columns_ + column);
    }
  }
}

bool Terrain::is_seen(size_t node, Vec2 point) const {
  if (costs_[node] == kNoWay) return false;
  const Vec2 at = place(node);
  return norm(point - at) < rooms_[node] || !walls_.separate(point, at);
}

CostToGo::CostToGo(std::shared_ptr<const Terrain> terrain, Shape target)
    : terrain_(std::move(terrain)), target_(std::move(target)), target_box_(bounds(target_)) {
  if (!terrain_) return;
  values_.assign(terrain_->nodes(), kNoWay);
  seed();
  Marcher(*terrain_, values_).run();
  find_descents();
}

// Gives the straight distance to the nodes close to the target, where the front is too curved for finite differences,
// and to those on the border that face a target beyond it.
void CostToGo::seed() {
  const Terrain& terrain = *terrain_;
  const double near = 4 * terrain.cell() + kOnTheEdge;
  if (!target_box_.meets(terrain.area())) {
    const Vec2 size = terrain.area().high - terrain.area().low;
    base_ = std::max(norm(way_into(target_, terrain.area().low)) - norm(size), 0.0);
  }
  const auto go_straight = [&](size_t node, Vec2 way, double cost) {
    const Vec2 at = terrain.place(node);
    if (terrain.cost(node) == kNoWay || terrain.walls().separate(at, at + way)) return;
    values_[node] = static_cast<float>(cost * norm(way) - base_);
  };
  const auto from_border = [&](size_t node) {
    const Vec2 way = way_into(target_, terrain.place(node));
    const Vec2 ahead = terrain.place(node) + terrain.cell() / 2 * unit(way);
    if (!terrain.area().grown(1e-6).meets({ahead, ahead})) go_straight(node, way, 1);
  };
  for (size_t column = 0; column < terrain.columns(); ++column) {
    from_border(column);
    from_border(terrain.nodes() - 1 - column);
  }
  for (size_t first = 0; first < terrain.nodes(); first += terrain.columns()) {
    from_border(first);
    from_border(first + terrain.columns() - 1);
  }
  terrain.each_in(target_box_.grown(near), [&](size_t node) {
    const Vec2 way = way_into(target_, terrain.place(node));
    if (norm(way) <= near) go_straight(node, norm(way) < kOnTheEdge ? Vec2() : way, terrain.cost(node));
  });
}

// Uses central differences where the value slopes one way. On a ridge between two routes it takes the steeper side, and
// next to a wall the open side. The border of the grid does not count as a wall.
void CostToGo::find_descents() {
  const size_t columns = terrain_->columns();
  descents_.resize(values_.size());
  const auto fall = [&](size_t node, size_t stride, size_t index, size_t count) -> double {
    const float down = index > 0 ? values_[node] - values_[node - stride] : -kNoWay;
    const float up = index + 1 < count ? values_[node] - values_[node + stride] : -kNoWay;
    if (index == 0 && up > -kNoWay) return up;
    if (index + 1 == count && down > -kNoWay) return -down;
    if (down > -kNoWay && up > -kNoWay && (down <= 0 || up <= 0)) return (up - down) / 2;
    return up >= down ? std::max(up, 0.0F) : -std::max(down, 0.0F);
  };
  for (size_t row = 0, node = 0; row < terrain_->rows(); ++row) {
    for (size_t column = 0; column < columns; ++column, ++node) {
      if (values_[node] == kNoWay) continue;
      const Vec2 descent = unit({fall(node, 1, column, columns), fall(node, columns, row, terrain_->rows())});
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
  if (!is_gridded(point) || is_in_target(point)) return norm(way_into(target_, point));
  double sum = 0;
  double weights = 0;
  terrain_->each_round(point, [&](size_t node, double weight) {
    if (values_[node] == kNoWay) return;
    sum += weight * values_[node];
    weights += weight;
  });
  return weights > 0 ? base_ + sum / weights : kNoWay;
}

CostToGo::Slope CostToGo::slope(Vec2 point) const {
  if (is_in_target(point)) return {{}, 1, true};
  if (!is_gridded(point)) return {unit(way_into(target_, point))};
  double x = 0;
  double y = 0;
  double cost = 0;
  double weights = 0;
  terrain_->each_round(point, [&](size_t node, double weight) {
    if (terrain_->cost(node) == kNoWay) return;
    x += weight * descents_[node].x;
    y += weight * descents_[node].y;
    cost += weight * terrain_->cost(node);
    weights += weight;
  });
  return {unit({x, y}), weights > 0 ? cost / weights : 1};
}

double CostToGo::progress(Vec2 from, Vec2 to) const {
  if (is_gridded(from) && is_gridded(to)) return value(from) - value(to);
  return norm(way_into(target_, from)) - norm(way_into(target_, to));
}

}  // namespace crowdcheck
