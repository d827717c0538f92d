#include "models/field/endpoint_regions.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace crowdcheck {
namespace {

constexpr size_t kMaxRegions = 64;         // Each exit needs a field of its own.
constexpr size_t kMaxCandidates = 256;     // The most ends that are tried as a cluster's centre.
constexpr double kMinHeadingCosine = 0.5;  // The least cosine between a member's heading and the centre's.
constexpr double kMinHalfSideMetres = 0.5;
constexpr double kPointGoalRadius = 0.3;

// The first or last point of a walk.
struct WalkEndpoint {
  size_t walk = 0;
  Vec2 at;
  Vec2 heading;
};

// Clusters greedily: the end with the most others near it forms a cluster with them, and this repeats on the rest. The
// rarest ends may be left over.
std::vector<std::vector<WalkEndpoint>> cluster_endpoints(std::vector<WalkEndpoint> rest, double radius_metres) {
  const auto near = [radius_metres](const WalkEndpoint& middle) {
    return [radius_metres, middle](const WalkEndpoint& end) {
      const Vec2 offset = end.at - middle.at;
      return end.walk == middle.walk || (dot(offset, offset) <= radius_metres * radius_metres &&
                                         dot(end.heading, middle.heading) >= kMinHeadingCosine);
    };
  };
  std::vector<std::vector<WalkEndpoint>> clusters;
  while (!rest.empty() && clusters.size() < kMaxRegions) {
    WalkEndpoint middle;
    std::ptrdiff_t most = 0;
    for (size_t k = 0; k < rest.size(); k += rest.size() / kMaxCandidates + 1) {
      const std::ptrdiff_t count = std::ranges::count_if(rest, near(rest[k]));
      if (count > most) std::tie(middle, most) = std::pair(rest[k], count);
    }
    std::ranges::copy_if(rest, std::back_inserter(clusters.emplace_back()), near(middle));
    std::erase_if(rest, near(middle));
  }
  return clusters;
}

enum class EndpointRole { kEntrance, kExit };

// Returns a rectangle that is aligned with the ends' mean heading. An entrance has their mean and spread. An exit is as
// wide as their spread, but begins at their mean, since people leave as soon as they touch it.
EndpointRegion region_around(const std::vector<WalkEndpoint>& ends, EndpointRole role) {
  const auto count = static_cast<double>(ends.size());
  EndpointRegion region;
  Vec2 centre;
  Vec2 along;
  for (const WalkEndpoint& end : ends) {
    region.walks.push_back(end.walk);
    centre += end.at / count;
    along += end.heading;
  }
  along = along == Vec2{} ? Vec2{1, 0} : unit(along);
  const Vec2 across = {-along.y, along.x};
  const auto half_side = [&](Vec2 axis) {
    double variance = 0;
    for (const WalkEndpoint& end : ends) variance += std::pow(dot(end.at - centre, axis), 2) / count;
    return std::max(std::numbers::sqrt3 * std::sqrt(variance), kMinHalfSideMetres) * axis;
  };
  const Vec2 side = half_side(across);
  const Vec2 depth = role == EndpointRole::kEntrance ? half_side(along) : kMinHalfSideMetres * along;
  if (role == EndpointRole::kExit) centre += depth;
  region.shape = Polygon{{centre - depth - side, centre + depth - side, centre + depth + side, centre - depth + side}};
  return region;
}

std::vector<EndpointRegion> regions_around(std::vector<WalkEndpoint> ends, double radius_metres, EndpointRole role) {
  std::vector<EndpointRegion> regions;
  for (const auto& cluster : cluster_endpoints(std::move(ends), radius_metres))
    regions.push_back(region_around(cluster, role));
  return regions;
}

// Returns the exit that a walk was heading for. A destination may lie out of view, so it is the one that the walk's
// last seconds approached most directly. Of several in one direction, it is the nearest.
size_t intended_exit(const ExampleWalk& walk, std::span<const EndpointRegion> exits) {
  constexpr double kDistanceScaleMetres = 10;
  const Circle end = {walk.points.back(), 0};
  const Circle before = {end.centre - unit(walk.last_velocity()), 0};
  std::vector<double> misfits;
  for (const EndpointRegion& exit : exits) {
    const double left = distance(end, exit.shape);
    const double astray = 1 - (distance(before, exit.shape) - left);
    misfits.push_back((astray + 0.1) * left / (left + kDistanceScaleMetres));
  }
  return static_cast<size_t>(std::ranges::min_element(misfits) - misfits.begin());
}

}  // namespace

Shape region_of(const Goal& goal, std::span<const Zone> zones) {
  return goal.zone ? zones[*goal.zone].shape : Circle{goal.point.centre(), kPointGoalRadius};
}

std::vector<EndpointRegion> find_exits(const Scene& scene, std::span<const ExampleWalk> walks) {
  std::vector<EndpointRegion> exits;
  for (const Goal& goal : scene.destinations) exits.push_back({region_of(goal, scene.zones), {}});
  std::vector<WalkEndpoint> ends;
  for (size_t k = 0; k < walks.size(); ++k) {
    if (walks[k].left) ends.push_back({k, walks[k].points.back(), unit(walks[k].last_velocity())});
  }
  if (exits.empty()) return regions_around(std::move(ends), scene.parameters.field.exit_size, EndpointRole::kExit);
  for (const WalkEndpoint& end : ends) exits[intended_exit(walks[end.walk], exits)].walks.push_back(end.walk);
  return exits;
}

std::vector<EndpointRegion> find_entrances(std::span<const ExampleWalk> walks, std::span<const size_t> chosen,
                                           double radius_metres) {
  std::vector<WalkEndpoint> starts;
  for (const size_t k : chosen) starts.push_back({k, walks[k].points.front(), unit(walks[k].first_velocity())});
  return regions_around(std::move(starts), radius_metres, EndpointRole::kEntrance);
}

}  // namespace crowdcheck
