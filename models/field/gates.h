// Where walks begin and end: the entrances and exits of a place.
#pragma once

#include <span>
#include <vector>

#include "models/field/walks.h"
#include "simulator/scene.h"

namespace crowdcheck {

struct Gate {
  Shape shape;
  std::vector<size_t> walks;  // Those that use it, ascending.
};

// A goal as a region: its zone, or the circle within which one has arrived at its point.
Shape region_of(const Goal& goal, std::span<const Zone> zones);

// One exit for each of the scene's destinations, in their order, with the walks that were making for it. Without
// destinations, the ends of the walks are clustered by place and heading, and the busiest exit comes first.
std::vector<Gate> find_exits(const Scene& scene, std::span<const ExampleWalk> walks);

// The starts of the `chosen` walks, clustered likewise into clusters of radius `size`.
std::vector<Gate> find_entrances(std::span<const ExampleWalk> walks, std::span<const size_t> chosen, double size);

}  // namespace crowdcheck
