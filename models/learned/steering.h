// Puts networks in charge of a simulation's people.
//
// At each pace a network gives each of its people a velocity, which they take at once and keep until the next. The
// simulator still places them, finds their routes, notes their arrival and keeps them out of walls.
#pragma once

#include "models/learned/network.h"
#include "simulator/simulation.h"

namespace crowdcheck::learned {

// Who is driven by what. It outlives the batches.
struct Casting {
  struct Director {
    std::shared_ptr<const Weights> weights;
    std::unique_ptr<Network> network;
    bool reads_wishes = false;
  };

  std::vector<Director> directors;
  std::vector<size_t> of_roles;  // Into `directors`.
  Surroundings surroundings;
  bool random = true;  // Without it, every draw is zero.
};

Simulation::Steering network_steering(const Casting& casting);

}  // namespace crowdcheck::learned
