#include "models/prediction/goal_maps.h"

#include <algorithm>
#include <list>
#include <mutex>

#include "models/mdp/cost_map.h"

namespace crowdcheck {
namespace {

// The grid reaches beyond the walls by a margin, which grows between these limits to take in the people.
constexpr double kLeastMargin = 4;
constexpr double kMostMargin = 64;
constexpr size_t kMostPlacesKept = 8;
// The limit on nodes times targets, at 12 bytes each, both for the cache and for one place.
constexpr size_t kMostValuesKept = 20000000;

// Everything that the maps depend on.
struct MappedPlace {
  std::vector<std::vector<Vec2>> walls;
  std::vector<Shape> obstacles;
  std::shared_ptr<const CostMap> costs;
  Vec2 origin;
  double cell = 0;
  double clearance = 0;
  std::vector<Shape> targets;
  Vec2 low;
  Vec2 high;

  friend bool operator==(const MappedPlace&, const MappedPlace&) = default;
};

// Returns the box round the walls, the cost map and the targets near them, or nothing if there are no walls and no
// costs.
std::optional<Box> mapped_core(const Site& site, std::span<const Shape> targets) {
  std::vector<Vec2> points;
  if (site.scene().costs) points = site.scene().costs->extremes();
  for (Vec2& point : points) point -= site.origin();
  for (const Wall& wall : site.walls().all()) {
    const Box box = Box::round(wall.a, wall.b).grown(wall.radius);
    points.insert(points.end(), {box.low, box.high});
  }
  if (points.empty()) return std::nullopt;
  Box core = {points[0], points[0]};
  for (const Vec2 point : points) core.include(point);
  const Box near = core.grown(kLeastMargin);
  for (const Shape& target : targets) {
    const Box box = bounds(target);
    if (!box.meets(near)) continue;
    for (const Vec2 corner : {box.low, box.high}) {
      core.include({std::clamp(corner.x, near.low.x, near.high.x), std::clamp(corner.y, near.low.y, near.high.y)});
    }
  }
  return core;
}

// The margin doubles until it holds everyone, so that the forecast windows of a recording share very few grids.
Box mapped_area(const Scene& scene, const Box& core) {
  double margin = kLeastMargin;
  const auto take_in = [&](Vec2 point) {
    const auto is_within = [&](double by) { return core.grown(by - 2).meets({point, point}); };
    while (is_within(kMostMargin) && !is_within(margin)) margin *= 2;
  };
  for (const Person& person : scene.people) take_in(person.at.centre());
  for (const Crowd& crowd : scene.crowds) {
    const Box box = bounds(scene.zones[crowd.zone].shape);
    take_in(box.low);
    take_in(box.high);
  }
  return core.grown(margin);
}

std::shared_ptr<const Terrain> terrain_of(const MappedPlace& place, const Walls& walls) {
  TerrainOptions options;
  options.cell = place.cell;
  options.clearance = place.clearance;
  options.most_cells = std::min(options.most_cells, kMostValuesKept / place.targets.size());
  if (place.costs) options.cost = [&](Vec2 point) { return place.costs->at(point + place.origin); };
  return std::make_shared<Terrain>(walls, Box{place.low, place.high}, options);
}

std::shared_ptr<const GoalMaps> maps_on(const std::shared_ptr<const Terrain>& terrain, std::span<const Shape> targets) {
  auto maps = std::make_shared<GoalMaps>();
  for (const Shape& target : targets) maps->emplace_back(terrain, target);
  return maps;
}

class GoalMapCache {
 public:
  // The lock is held while the maps are computed, since a thread that waits for it most likely wants the same place.
  std::shared_ptr<const GoalMaps> find(MappedPlace place, const Walls& walls) {
    const std::scoped_lock lock(mutex_);
    if (const auto known = std::ranges::find(entries_, place, &Entry::place); known != entries_.end()) {
      entries_.splice(entries_.begin(), entries_, known);
      return known->maps;
    }
    const std::shared_ptr<const Terrain> terrain = terrain_of(place, walls);
    const std::shared_ptr<const GoalMaps> maps = maps_on(terrain, place.targets);
    entries_.push_front({std::move(place), maps, terrain->nodes() * maps->size()});
    values_ += entries_.front().values;
    for (; entries_.size() > kMostPlacesKept || (entries_.size() > 1 && values_ > kMostValuesKept);
         entries_.pop_back()) {
      values_ -= entries_.back().values;
    }
    return entries_.front().maps;
  }

 private:
  struct Entry {
    MappedPlace place;
    std::shared_ptr<const GoalMaps> maps;
    size_t values = 0;
  };

  std::mutex mutex_;
  std::list<Entry> entries_;  // The most recently used is first.
  size_t values_ = 0;
};

}  // namespace

std::shared_ptr<const GoalMaps> goal_maps(const Site& site, std::vector<Shape> targets) {
  static GoalMapCache cache;
  const Scene& scene = site.scene();
  const std::optional<Box> core = targets.empty() ? std::nullopt : mapped_core(site, targets);
  if (!core) return maps_on(nullptr, targets);
  const Box area = mapped_area(scene, *core);
  const SfmParameters::Goals& goals = scene.parameters.goals;
  return cache.find({scene.walls, scene.obstacles, scene.costs, site.origin(), goals.cell, goals.clearance,
                     std::move(targets), area.low, area.high},
                    site.walls());
}

}  // namespace crowdcheck
