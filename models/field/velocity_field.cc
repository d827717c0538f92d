#include "models/field/velocity_field.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace crowdcheck {
namespace {

constexpr double kFieldMarginMetres = 5;  // How far the grid reaches beyond the walks.
constexpr size_t kMaxFieldNodes = 100000;
constexpr double kAtExitMetres = 1;           // Closer to the exit, a person follows their ordinary route.
constexpr double kWallLookAheadMetres = 0.6;  // How far ahead a learned direction must be clear.

// Calls visit(node, weight) for the nodes that can see the step to point k. Along a walk, the weights of a node that
// it passes through add up to 1.
template <typename Visit>
void spread_step(const CostGrid& grid, const ExampleWalk& walk, size_t k, double smoothing, Visit visit) {
  const double deviation = std::max(smoothing, grid.cell() / 2);
  const double reach = 3 * deviation;
  const Vec2 step = walk.points[k] - walk.points[k - 1];
  const int pieces = static_cast<int>(std::min(std::ceil(norm(step) / deviation), 1000.0));
  for (int piece = 0; piece < pieces; ++piece) {
    const Vec2 at = walk.points[k - 1] + (piece + 0.5) / pieces * step;
    const double peak = norm(step) / pieces / (deviation * std::sqrt(2 * std::numbers::pi));
    const bool open = grid.walls().clearance(at) > reach;
    grid.for_each_node_in(Box{at, at}.expanded(reach), [&](size_t node) {
      const double away = norm(grid.position(node) - at);
      if (away > reach || (!open && grid.walls().is_line_of_sight_blocked(at, grid.position(node)))) return;
      visit(node, peak * std::exp(-away * away / (2 * deviation * deviation)));
    });
  }
}

}  // namespace

std::shared_ptr<const CostGrid> masked_cost_grid(const Walls& walls, std::span<const ExampleWalk> walks,
                                                 const ModelParameters::FieldParameters& parameters) {
  Box area = {walks.front().points.front(), walks.front().points.front()};
  for (const ExampleWalk& walk : walks) {
    for (const Vec2 point : walk.points) area.extend_to(point);
  }
  area = area.expanded(kFieldMarginMetres);
  CostGridOptions options;
  options.cell_metres = parameters.cell;
  options.max_cells = kMaxFieldNodes;
  const CostGrid unmasked(walls, area, options);
  std::vector<double> walk_density(unmasked.nodes());
  for (const ExampleWalk& walk : walks) {
    for (size_t k = 1; k < walk.points.size(); ++k) {
      spread_step(unmasked, walk, k, parameters.smoothing,
                  [&](size_t node, double weight) { walk_density[node] += weight; });
    }
  }
  options.cost = [&](Vec2 point) {
    double passed = 0;
    if (unmasked.covers(point))
      unmasked.for_each_node_around(point, [&](size_t node, double share) { passed += share * walk_density[node]; });
    return 1 + parameters.social * std::exp(-passed);
  };
  return std::make_shared<const CostGrid>(walls, area, options);
}

VelocityField::VelocityField(std::shared_ptr<const CostGrid> grid, Shape exit, std::span<const ExampleWalk> walks,
                             const ModelParameters::FieldParameters& parameters)
    : grid_(std::move(grid)), effort_(grid_, std::move(exit)), nodes_(grid_->nodes()) {
  learn(walks, parameters);
  smooth();
  drop_directions_into_walls();
}

void VelocityField::learn(std::span<const ExampleWalk> walks, const ModelParameters::FieldParameters& parameters) {
  // These are shares of a person's preferred speed. A simulation allows for no more than the fastest.
  constexpr double kMinSpeedShare = 0.3;
  constexpr double kMaxSpeedShare = 1.3;
  for (const ExampleWalk& walk : walks) {
    const double usual = walk.speed();
    for (size_t k = 1; k < walk.points.size(); ++k) {
      const Vec2 step = walk.points[k] - walk.points[k - 1];
      const double speed = norm(step) / (walk.times[k] - walk.times[k - 1]);
      spread_step(*grid_, walk, k, parameters.smoothing, [&](size_t node, double weight) {
        nodes_[node].direction_sum += parameters.trust * weight * unit(step);
        nodes_[node].walks += weight;
        // The time taken for a metre is averaged, and not the speed, since density is proportional to that time.
        nodes_[node].relative_speed += weight * usual / std::max(speed, kMinSpeedShare * usual);
      });
    }
  }
  // The prior is one more walk, which passed at its mean speed.
  for (FieldNode& node : nodes_)
    node.relative_speed =
        parameters.pace * (std::min((node.walks + 1) / (node.relative_speed + 1), kMaxSpeedShare) - 1);
}

// A node that points more than a right angle away from the mean of its eight neighbours takes that mean.
void VelocityField::smooth() {
  const std::vector<FieldNode> rough = nodes_;
  const size_t columns = grid_->columns();
  for (size_t node = columns + 1; node + columns + 1 < rough.size(); ++node) {
    if (rough[node].walks == 0 || !std::isfinite(grid_->cost(node))) continue;
    Vec2 mean;
    for (const size_t offset : {size_t{1}, columns - 1, columns, columns + 1}) {
      mean += (rough[node - offset].direction_sum + rough[node + offset].direction_sum) / 8;
    }
    if (dot(mean, rough[node].direction_sum) < 0) nodes_[node].direction_sum = mean;
  }
}

// Drops the learned directions that lead into a wall, since spreading a walk sideways can point it at a door post.
void VelocityField::drop_directions_into_walls() {
  const Walls& walls = grid_->walls();
  for (size_t node = 0; node < nodes_.size() && !walls.all().empty(); ++node) {
    if (nodes_[node].walks == 0) continue;
    const Vec2 ahead = grid_->position(node) + kWallLookAheadMetres * unit(nodes_[node].direction_sum);
    if (!walls.has_room(ahead, CostGridOptions().body_radius) ||
        walls.is_line_of_sight_blocked(grid_->position(node), ahead)) {
      nodes_[node].direction_sum = {};
    }
  }
}

std::optional<VelocityField::LocalFlow> VelocityField::at(Vec2 point) const {
  if (!grid_->covers(point)) return std::nullopt;
  LocalFlow flow = {effort_.descent(point), 1, 0};
  if (flow.heading == Vec2{} || effort_.value(point) < kAtExitMetres) return std::nullopt;
  grid_->for_each_node_around(point, [&](size_t node, double share) {
    flow.heading += share * nodes_[node].direction_sum;
    flow.speed_factor += share * nodes_[node].relative_speed;
    flow.walks += share * nodes_[node].walks;
  });
  flow.heading = unit(flow.heading);
  if (flow.heading == Vec2{}) return std::nullopt;
  return flow;
}

}  // namespace crowdcheck
