#include "models/field/learned_place.h"

#include <algorithm>
#include <deque>

namespace crowdcheck {
namespace {

// Everything that a LearnedPlace depends on. It keeps the tracks alive, so that their address identifies them.
struct LearnedPlaceKey {
  std::shared_ptr<const Tracks> examples;
  std::vector<std::vector<Vec2>> walls;
  std::vector<Shape> obstacles;
  std::vector<Shape> destinations;
  std::vector<double> numbers;

  explicit LearnedPlaceKey(const Scene& scene)
      : examples(scene.examples), walls(scene.walls), obstacles(scene.obstacles) {
    for (const Goal& goal : scene.destinations) destinations.push_back(region_of(goal, scene.zones));
    const ModelParameters::FieldParameters& field = scene.parameters.field;
    numbers = {field.cell, field.smoothing, field.trust, field.social, field.pace, field.exit_size};
  }

  friend bool operator==(const LearnedPlaceKey&, const LearnedPlaceKey&) = default;
};

}  // namespace

std::shared_ptr<const LearnedPlace> LearnedPlace::cached_for(const Scene& scene) {
  constexpr size_t kMaxLearnedPlaces = 8;
  static std::mutex mutex;
  static std::deque<std::pair<LearnedPlaceKey, std::shared_ptr<const LearnedPlace>>> kept;
  LearnedPlaceKey key(scene);
  const std::scoped_lock lock(mutex);
  for (const auto& [known, place] : kept) {
    if (known == key) return place;
  }
  if (kept.size() == kMaxLearnedPlaces) kept.pop_front();
  return kept.emplace_back(std::move(key), std::make_shared<const LearnedPlace>(scene)).second;
}

LearnedPlace::LearnedPlace(const Scene& scene)
    : parameters_(scene.parameters.field), walks_(extract_walks(*scene.examples)) {
  if (walks_.empty()) return;
  exits_ = find_exits(scene, walks_);
  grid_ = masked_cost_grid(Walls(scene.walls, scene.obstacles), walks_, parameters_);
}

std::vector<ExampleWalk> LearnedPlace::walks_to(const Shape& region) const {
  constexpr double kPassingMetres = 1;
  std::vector<ExampleWalk> walks;
  if (const auto exit = std::ranges::find(exits_, region, &EndpointRegion::shape); exit != exits_.end()) {
    for (const size_t k : exit->walks) walks.push_back(walks_[k]);
    return walks;
  }
  const Box near = bounds(region).expanded(kPassingMetres);
  for (const ExampleWalk& walk : walks_) {
    const auto there = std::ranges::find_if(walk.points, [&](Vec2 point) {
      return near.intersects({point, point}) && distance(Circle{point, 0}, region) <= kPassingMetres;
    });
    if (there == walk.points.end() || *there == walk.points.front()) continue;
    const auto count = static_cast<size_t>(there - walk.points.begin()) + 1;
    walks.push_back(walk);
    walks.back().points.resize(count);
    walks.back().times.resize(count);
  }
  return walks;
}

// The cache is bounded, since a place outlives its models, and a sweep or a program may keep asking for new goals in
// it.
std::shared_ptr<const VelocityField> LearnedPlace::field_to(const Shape& region) const {
  const std::scoped_lock lock(mutex_);
  const auto known = std::ranges::find_if(fields_, [&](const auto& entry) { return entry.first == region; });
  if (known != fields_.end()) {
    fields_.splice(fields_.begin(), fields_, known);
    return known->second;
  }
  if (fields_.size() == exits_.size() + kMaxGoalFields) fields_.pop_back();
  const std::vector<ExampleWalk> walks = walks_to(region);
  auto field = walks.empty() ? nullptr : std::make_shared<const VelocityField>(grid_, region, walks, parameters_);
  return fields_.emplace_front(region, std::move(field)).second;
}

}  // namespace crowdcheck
