#include "models/field/gates.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace crowdcheck {
namespace {

constexpr size_t kMostGates = 64;        // Each exit needs a field of its own.
constexpr size_t kMostCandidates = 256;  // The most ends that are tried as a cluster's centre.
constexpr double kLeastCosine = 0.5;     // The cosine is between a member's heading and the centre's.
constexpr double kLeastHalfSide = 0.5;
constexpr double kPointReach = 0.3;

// The first or last point of a walk.
struct WalkEnd {
  size_t walk = 0;
  Vec2 at;
  Vec2 heading;
};

// Clusters greedily: the end with the most others near it forms a cluster with them, and this repeats on the rest. The
// rarest ends may be left over.
std::vector<std::vector<WalkEnd>> cluster_ends(std::vector<WalkEnd> rest, double size) {
  const auto near = [size](const WalkEnd& middle) {
    return [size, middle](const WalkEnd& end) {
      const Vec2 offset = end.at - middle.at;
      return end.walk == middle.walk ||
             (dot(offset, offset) <= size * size && dot(end.heading, middle.heading) >= kLeastCosine);
    };
  };
  std::vector<std::vector<WalkEnd>> clusters;
  while (!rest.empty() && clusters.size() < kMostGates) {
    WalkEnd middle;
    std::ptrdiff_t most = 0;
    for (size_t k = 0; k < rest.size(); k += rest.size() / kMostCandidates + 1) {
      const std::ptrdiff_t count = std::ranges::count_if(rest, near(rest[k]));
      if (count > most) std::tie(middle, most) = std::pair(rest[k], count);
    }
    std::ranges::copy_if(rest, std::back_inserter(clusters.emplace_back()), near(middle));
    std::erase_if(rest, near(middle));
  }
  return clusters;
}

enum class Passage { kIn, kOut };

// Returns a rectangle that is aligned with the ends' mean heading. An entrance has their mean and spread. An exit is as
// wide as their spread, but begins at their mean, since people leave as soon as they touch it.
Gate gate_round(const std::vector<WalkEnd>& ends, Passage passage) {
  const auto count = static_cast<double>(ends.size());
  Gate gate;
  Vec2 centre;
  Vec2 along;
  for (const WalkEnd& end : ends) {
    gate.walks.push_back(end.walk);
    centre += end.at / count;
    along += end.heading;
  }
  along = along == Vec2{} ? Vec2{1, 0} : unit(along);
  const Vec2 across = {-along.y, along.x};
  const auto half_side = [&](Vec2 axis) {
    double variance = 0;
    for (const WalkEnd& end : ends) variance += std::pow(dot(end.at - centre, axis), 2) / count;
    return std::max(std::numbers::sqrt3 * std::sqrt(variance), kLeastHalfSide) * axis;
  };
  const Vec2 side = half_side(across);
  const Vec2 depth = passage == Passage::kIn ? half_side(along) : kLeastHalfSide * along;
  if (passage == Passage::kOut) centre += depth;
  gate.shape = Polygon{{centre - depth - side, centre + depth - side, centre + depth + side, centre - depth + side}};
  return gate;
}

std::vector<Gate> gates_round(std::vector<WalkEnd> ends, double size, Passage passage) {
  std::vector<Gate> gates;
  for (const auto& cluster : cluster_ends(std::move(ends), size)) gates.push_back(gate_round(cluster, passage));
  return gates;
}

// Returns the exit that a walk was heading for. A destination may lie out of view, so it is the one that the walk's
// last seconds approached most directly. Of several in one direction, it is the nearest.
size_t exit_sought(const ExampleWalk& walk, std::span<const Gate> exits) {
  constexpr double kFar = 10;
  const Circle end = {walk.points.back(), 0};
  const Circle before = {end.centre - unit(walk.last_velocity()), 0};
  std::vector<double> misfits;
  for (const Gate& exit : exits) {
    const double left = distance(end, exit.shape);
    const double astray = 1 - (distance(before, exit.shape) - left);
    misfits.push_back((astray + 0.1) * left / (left + kFar));
  }
  return static_cast<size_t>(std::ranges::min_element(misfits) - misfits.begin());
}

}  // namespace

Shape region_of(const Goal& goal, std::span<const Zone> zones) {
  return goal.zone ? zones[*goal.zone].shape : Circle{goal.point.centre(), kPointReach};
}

std::vector<Gate> find_exits(const Scene& scene, std::span<const ExampleWalk> walks) {
  std::vector<Gate> exits;
  for (const Goal& goal : scene.destinations) exits.push_back({region_of(goal, scene.zones), {}});
  std::vector<WalkEnd> ends;
  for (size_t k = 0; k < walks.size(); ++k) {
    if (walks[k].left) ends.push_back({k, walks[k].points.back(), unit(walks[k].last_velocity())});
  }
  if (exits.empty()) return gates_round(std::move(ends), scene.parameters.field.exit_size, Passage::kOut);
  for (const WalkEnd& end : ends) exits[exit_sought(walks[end.walk], exits)].walks.push_back(end.walk);
  return exits;
}

std::vector<Gate> find_entrances(std::span<const ExampleWalk> walks, std::span<const size_t> chosen, double size) {
  std::vector<WalkEnd> starts;
  for (const size_t k : chosen) starts.push_back({k, walks[k].points.front(), unit(walks[k].first_velocity())});
  return gates_round(std::move(starts), size, Passage::kIn);
}

}  // namespace crowdcheck
