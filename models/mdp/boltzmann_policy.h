// The Boltzmann policy of the mdp model, limited to each person's speed, with inertia and the group forces.
//
// An action is a heading and a speed v, held for t seconds. Over so short a step the value V is as good as linear, so
// at an angle a to its steepest rise, on ground of cost c, the action loses Q - V = -c v t (1 - cos a) against the
// best. The policy exp(alpha (Q - V)) is then a von Mises distribution of a, with concentration alpha c v t. Slowness
// loses c (u - v) t against the person's own speed u, and each v above u is as likely as its mirror image below
// (Rudenko et al. 2018, equations 1 and 2). The speed is drawn first, and the heading given the speed.
#pragma once

#include <vector>

#include "simulator/motion_state.h"

namespace crowdcheck {

// How one person's motion departs from their optimal heading and their preferred speed, in every lane.
struct PolicyState {
  Floats angle = {};
  Floats speed_share = Floats::all(1);   // The drawn speed, as a share of the preferred speed.
  Floats speed_factor = Floats::all(1);  // A further factor on the speed, fixed for the run.
  Floats sharpness = Floats::all(1);     // Their factor on alpha.
  Floats ground_cost = Floats::all(1);
  Floats2 to_companions = {};  // Working space: the sum of the offsets to the companions, and their number.
  Floats companions = {};
};

// Draws the state of each slot at the start of a run. Without `random`, everyone is average.
void draw_policy_states(const MotionState& motion, bool random, std::vector<PolicyState>& policy_states);

// Gives everyone an action for the next `seconds`: a drawn one or, without `random`, the best one. What the action and
// the group forces add to a person's preferred velocity is stored as their wander.
void take_actions(MotionState& motion, double seconds, bool random, std::vector<PolicyState>& policy_states);

}  // namespace crowdcheck
