// Which exit an observed person is making for, judged by their past alone.
#pragma once

#include <vector>

#include "models/field/learned_place.h"

namespace crowdcheck {

// For each person of the scene, the probability of each of the place's exits. What is missing from 1 is the chance that
// they go their own way. It is empty for those who stand or were not observed, and companions have the same.
//
// An exit weighs as much as the walks to it that passed where they are, times exp(-focus * misfit). The misfit is the
// mean square difference between the directions of their paces and of the field where they took them.
std::vector<std::vector<double>> exit_odds(const Scene& scene, const LearnedPlace& place);

}  // namespace crowdcheck
