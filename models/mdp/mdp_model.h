// The model of `kind: mdp`: joint random walks under goal-directed stochastic policies, with social and group forces
// (Rudenko, Palmieri, Lilienthal and Arras, "Human Motion Prediction Under Social Grouping Constraints", 2018).
//
// The policies set each person's preferred velocity. The simulator carries it out, and supplies the repulsion between
// people, the walls and the bodies.
#pragma once

#include "models/crowd_model.h"

namespace crowdcheck {

std::unique_ptr<CrowdModel> make_mdp_model(const Scene& scene, Warnings& warnings);

}  // namespace crowdcheck
