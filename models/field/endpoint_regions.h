// Finds the entrances and exits of a place, from where the example walks begin and end.
#pragma once

#include <span>
#include <vector>

#include "models/field/example_walks.h"
#include "simulator/scene/scene.h"

namespace crowdcheck {

// An entrance or an exit.
struct EndpointRegion {
  Shape shape;
  std::vector<size_t> walks;  // The indices of the walks that use it, ascending.
};

// Returns a goal as a region: its zone, or the circle within which a person has arrived at its point.
Shape region_of(const Goal& goal, std::span<const Zone> zones);

// Returns an exit for each of the scene's destinations, in their order, with the walks that were heading for it.
// Without destinations, the ends of the walks are clustered by position and heading, and the busiest exit comes first.
std::vector<EndpointRegion> find_exits(const Scene& scene, std::span<const ExampleWalk> walks);

// Clusters the starts of the `chosen` walks in the same way, into clusters of radius `radius_metres`.
std::vector<EndpointRegion> find_entrances(std::span<const ExampleWalk> walks, std::span<const size_t> chosen,
                                           double radius_metres);

}  // namespace crowdcheck
