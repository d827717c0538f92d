// Lets networks steer the people of a simulation.
//
// At each pace a network gives each of its people a velocity, which they take at once and keep until the next. The
// simulator still places them, finds their routes, notes their arrival and keeps them out of walls.
#pragma once

#include "models/learned/network.h"
#include "simulator/simulation.h"

namespace crowdcheck::learned {

// Says which network moves each role. It must outlive the batches.
struct NetworkAssignment {
  struct AssignedNetwork {
    std::shared_ptr<const Weights> weights;
    std::unique_ptr<Network> network;
    bool follows_goals = false;
  };

  std::vector<AssignedNetwork> networks;
  std::vector<size_t> network_of_role;  // Each role's index into `networks`.
  ObstacleGeometry surroundings;
  bool random = true;  // If it is false, every random draw is zero.
};

Simulation::SteeringHook network_steering(const NetworkAssignment& assignment);

}  // namespace crowdcheck::learned
