// Potentials whose slopes are known in closed form.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>

#include "simulator/laws/potential_table.h"

namespace crowdcheck {

// The elliptical law's usual potential, times a factor that makes it depend on all three coordinates if it is planar.
inline double known_height(const PotentialCoordinates& place, bool planar) {
  return 2.1 * std::exp(-place.minor / 0.3 + (planar ? 0.2 * place.along - 0.5 * place.across : 0));
}

inline std::shared_ptr<const PotentialTable> known_potential(bool planar) {
  return std::make_shared<const PotentialTable>("known", planar, [&](std::span<const PotentialCoordinates> places) {
    std::vector<PotentialCoordinates> slopes(places.size());
    std::ranges::transform(places, slopes.begin(), [&](const PotentialCoordinates& place) {
      const double height = known_height(place, planar);
      return PotentialCoordinates{-height / 0.3, 0.2 * height, -0.5 * height};
    });
    return slopes;
  });
}

}  // namespace crowdcheck
