#include "models/prediction/goals/goal_maps.h"

#include <algorithm>
#include <list>
#include <mutex>

#include "models/mdp/cost_map.h"

namespace crowdcheck {
namespace {

// The grid reaches beyond the walls by a margin, which grows between these limits to take in the people.
constexpr double kMinMarginMetres = 4;
constexpr double kMaxMarginMetres = 64;
constexpr size_t kMaxCachedPlaces = 8;
// The limit on nodes times targets, at 12 bytes each, both for the cache and for one place.
constexpr size_t kMaxCachedValues = 20000000;

// Everything that the maps depend on.
struct GoalMapKey {
  std::vector<std::vector<Vec2>> walls;
  std::vector<Shape> obstacles;
  std::shared_ptr<const CostMap> costs;
  Vec2 origin;
  double cell = 0;
  double clearance = 0;
  std::vector<Shape> targets;
  Vec2 low;
  Vec2 high;

  friend bool operator==(const GoalMapKey&, const GoalMapKey&) = default;
};

// Returns the box round the walls, the cost map and the targets near them, or nothing if there are no walls and no
// costs.
std::optional<Box> core_area(const PreparedSite& site, std::span<const Shape> targets) {
  std::vector<Vec2> points;
  if (site.scene().costs) points = site.scene().costs->bounding_points();
  for (Vec2& point : points) point -= site.origin();
  for (const WallSegment& wall : site.walls().all()) {
    const Box box = Box::around(wall.a, wall.b).expanded(wall.radius);
    points.insert(points.end(), {box.low, box.high});
  }
  if (points.empty()) return std::nullopt;
  Box core = {points[0], points[0]};
  for (const Vec2 point : points) core.extend_to(point);
  const Box near = core.expanded(kMinMarginMetres);
  for (const Shape& target : targets) {
    const Box box = bounds(target);
    if (!box.intersects(near)) continue;
    for (const Vec2 corner : {box.low, box.high}) {
      core.extend_to({std::clamp(corner.x, near.low.x, near.high.x), std::clamp(corner.y, near.low.y, near.high.y)});
    }
  }
  return core;
}

// The margin doubles until it holds everyone, so that the forecast windows of a recording share very few grids.
Box grid_area(const Scene& scene, const Box& core) {
  double margin = kMinMarginMetres;
  const auto take_in = [&](Vec2 point) {
    const auto is_within = [&](double by) { return core.expanded(by - 2).intersects({point, point}); };
    while (is_within(kMaxMarginMetres) && !is_within(margin)) margin *= 2;
  };
  for (const Person& person : scene.people) take_in(person.at.centre());
  for (const Crowd& crowd : scene.crowds) {
    const Box box = bounds(scene.zones[crowd.zone].shape);
    take_in(box.low);
    take_in(box.high);
  }
  return core.expanded(margin);
}

std::shared_ptr<const CostGrid> make_cost_grid(const GoalMapKey& key, const Walls& walls) {
  CostGridOptions options;
  options.cell_metres = key.cell;
  options.clearance = key.clearance;
  options.max_cells = std::min(options.max_cells, kMaxCachedValues / key.targets.size());
  if (key.costs) options.cost = [&](Vec2 point) { return key.costs->at(point + key.origin); };
  return std::make_shared<CostGrid>(walls, Box{key.low, key.high}, options);
}

std::shared_ptr<const GoalMaps> make_goal_maps(const std::shared_ptr<const CostGrid>& grid,
                                               std::span<const Shape> targets) {
  auto maps = std::make_shared<GoalMaps>();
  for (const Shape& target : targets) maps->emplace_back(grid, target);
  return maps;
}

class GoalMapCache {
 public:
  // The lock is held while the maps are computed, since a thread that waits for it most likely wants the same place.
  std::shared_ptr<const GoalMaps> find(GoalMapKey key, const Walls& walls) {
    const std::scoped_lock lock(mutex_);
    if (const auto known = std::ranges::find(entries_, key, &CachedMaps::key); known != entries_.end()) {
      entries_.splice(entries_.begin(), entries_, known);
      return known->maps;
    }
    const std::shared_ptr<const CostGrid> grid = make_cost_grid(key, walls);
    const std::shared_ptr<const GoalMaps> maps = make_goal_maps(grid, key.targets);
    entries_.push_front({std::move(key), maps, grid->nodes() * maps->size()});
    values_ += entries_.front().values;
    for (; entries_.size() > kMaxCachedPlaces || (entries_.size() > 1 && values_ > kMaxCachedValues);
         entries_.pop_back()) {
      values_ -= entries_.back().values;
    }
    return entries_.front().maps;
  }

 private:
  struct CachedMaps {
    GoalMapKey key;
    std::shared_ptr<const GoalMaps> maps;
    size_t values = 0;
  };

  std::mutex mutex_;
  std::list<CachedMaps> entries_;  // The most recently used is first.
  size_t values_ = 0;
};

}  // namespace

std::shared_ptr<const GoalMaps> goal_maps(const PreparedSite& site, std::vector<Shape> targets) {
  static GoalMapCache cache;
  const Scene& scene = site.scene();
  const std::optional<Box> core = targets.empty() ? std::nullopt : core_area(site, targets);
  if (!core) return make_goal_maps(nullptr, targets);
  const Box area = grid_area(scene, *core);
  const ModelParameters::GoalParameters& goals = scene.parameters.goals;
  return cache.find({scene.walls, scene.obstacles, scene.costs, site.origin(), goals.cell, goals.clearance,
                     std::move(targets), area.low, area.high},
                    site.walls());
}

}  // namespace crowdcheck
