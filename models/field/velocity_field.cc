#include "models/field/velocity_field.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace crowdcheck {
namespace {

constexpr double kFieldMargin = 5;  // How far the grid reaches beyond the walks.
constexpr size_t kMostFieldNodes = 100000;
constexpr double kAtExit = 1;       // Closer to the exit, a person follows their ordinary route.
constexpr double kWallAhead = 0.6;  // How far ahead a learned direction must be clear.

// Calls visit(node, weight) for the nodes that can see the step to point k. Along a walk, the weights of a node that
// it passes through add up to 1.
template <typename Visit>
void spread_step(const Terrain& terrain, const ExampleWalk& walk, size_t k, double smoothing, Visit visit) {
  const double deviation = std::max(smoothing, terrain.cell() / 2);
  const double reach = 3 * deviation;
  const Vec2 step = walk.points[k] - walk.points[k - 1];
  const int pieces = static_cast<int>(std::min(std::ceil(norm(step) / deviation), 1000.0));
  for (int piece = 0; piece < pieces; ++piece) {
    const Vec2 at = walk.points[k - 1] + (piece + 0.5) / pieces * step;
    const double peak = norm(step) / pieces / (deviation * std::sqrt(2 * std::numbers::pi));
    const bool open = terrain.walls().clearance(at) > reach;
    terrain.each_in(Box{at, at}.grown(reach), [&](size_t node) {
      const double away = norm(terrain.place(node) - at);
      if (away > reach || (!open && terrain.walls().separate(at, terrain.place(node)))) return;
      visit(node, peak * std::exp(-away * away / (2 * deviation * deviation)));
    });
  }
}

}  // namespace

std::shared_ptr<const Terrain> masked_terrain(const Walls& walls, std::span<const ExampleWalk> walks,
                                              const SfmParameters::Field& parameters) {
  Box area = {walks.front().points.front(), walks.front().points.front()};
  for (const ExampleWalk& walk : walks) {
    for (const Vec2 point : walk.points) area.include(point);
  }
  area = area.grown(kFieldMargin);
  TerrainOptions options;
  options.cell = parameters.cell;
  options.most_cells = kMostFieldNodes;
  const Terrain bare(walls, area, options);
  std::vector<double> trodden(bare.nodes());
  for (const ExampleWalk& walk : walks) {
    for (size_t k = 1; k < walk.points.size(); ++k) {
      spread_step(bare, walk, k, parameters.smoothing, [&](size_t node, double weight) { trodden[node] += weight; });
    }
  }
  options.cost = [&](Vec2 point) {
    double passed = 0;
    if (bare.covers(point)) bare.each_round(point, [&](size_t node, double share) { passed += share * trodden[node]; });
    return 1 + parameters.social * std::exp(-passed);
  };
  return std::make_shared<const Terrain>(walls, area, options);
}

VelocityField::VelocityField(std::shared_ptr<const Terrain> terrain, Shape exit, std::span<const ExampleWalk> walks,
                             const SfmParameters::Field& parameters)
    : terrain_(std::move(terrain)), effort_(terrain_, std::move(exit)), nodes_(terrain_->nodes()) {
  learn(walks, parameters);
  smooth();
  keep_off_walls();
}

void VelocityField::learn(std::span<const ExampleWalk> walks, const SfmParameters::Field& parameters) {
  // These are shares of a person's preferred speed. A simulation allows for no more than the fastest.
  constexpr double kSlowest = 0.3;
  constexpr double kFastest = 1.3;
  for (const ExampleWalk& walk : walks) {
    const double usual = walk.speed();
    for (size_t k = 1; k < walk.points.size(); ++k) {
      const Vec2 step = walk.points[k] - walk.points[k - 1];
      const double speed = norm(step) / (walk.times[k] - walk.times[k - 1]);
      spread_step(*terrain_, walk, k, parameters.smoothing, [&](size_t node, double weight) {
        nodes_[node].pull += parameters.trust * weight * unit(step);
        nodes_[node].walks += weight;
        // The time taken for a metre is averaged, and not the speed, since density is proportional to that time.
        nodes_[node].hurry += weight * usual / std::max(speed, kSlowest * usual);
      });
    }
  }
  // The prior is one more walk, which passed at its mean speed.
  for (Node& node : nodes_)
    node.hurry = parameters.pace * (std::min((node.walks + 1) / (node.hurry + 1), kFastest) - 1);
}

// A node that points more than a right angle away from the mean of its eight neighbours takes that mean.
void VelocityField::smooth() {
  const std::vector<Node> rough = nodes_;
  const size_t columns = terrain_->columns();
  for (size_t node = columns + 1; node + columns + 1 < rough.size(); ++node) {
    if (rough[node].walks == 0 || !std::isfinite(terrain_->cost(node))) continue;
    Vec2 mean;
    for (const size_t offset : {size_t{1}, columns - 1, columns, columns + 1}) {
      mean += (rough[node - offset].pull + rough[node + offset].pull) / 8;
    }
    if (dot(mean, rough[node].pull) < 0) nodes_[node].pull = mean;
  }
}

// Drops the learned directions that lead into a wall, since spreading a walk sideways can point it at a door post.
void VelocityField::keep_off_walls() {
  const Walls& walls = terrain_->walls();
  for (size_t node = 0; node < nodes_.size() && !walls.all().empty(); ++node) {
    if (nodes_[node].walks == 0) continue;
    const Vec2 ahead = terrain_->place(node) + kWallAhead * unit(nodes_[node].pull);
    if (!walls.has_room(ahead, TerrainOptions().body) || walls.separate(terrain_->place(node), ahead)) {
      nodes_[node].pull = {};
    }
  }
}

std::optional<VelocityField::Flow> VelocityField::at(Vec2 point) const {
  if (!terrain_->covers(point)) return std::nullopt;
  Flow flow = {effort_.descent(point), 1, 0};
  if (flow.heading == Vec2{} || effort_.value(point) < kAtExit) return std::nullopt;
  terrain_->each_round(point, [&](size_t node, double share) {
    flow.heading += share * nodes_[node].pull;
    flow.pace += share * nodes_[node].hurry;
    flow.walks += share * nodes_[node].walks;
  });
  flow.heading = unit(flow.heading);
  if (flow.heading == Vec2{}) return std::nullopt;
  return flow;
}

}  // namespace crowdcheck
