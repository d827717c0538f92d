// Lets networks steer the people of a simulation.
//
// At each pace a network gives each of its people a velocity, which they take at once and keep until the next. The
// simulator still places them, finds their routes, notes their arrival and keeps them out of walls.
#pragma once

#include "models/learned/network.h"
#include "simulator/simulation.h"

namespace crowdcheck::learned {

// Says which network moves each role. It must outlive the batches.
struct Casting {
  struct Director {
    std::shared_ptr<const Weights> weights;
    std::unique_ptr<Network> network;
    bool reads_wishes = false;
  };

  std::vector<Director> directors;
  std::vector<size_t> of_roles;  // Each role's index into `networks`.
  Surroundings surroundings;
  bool random = true;  // If it is false, every random draw is zero.
};

Simulation::Steering network_steering(const Casting& casting);

}  // namespace crowdcheck::learned
