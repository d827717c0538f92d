// Infers which exit an observed person is heading for, from their past alone.
#pragma once

#include <vector>

#include "models/field/learned_place.h"

namespace crowdcheck {

// Returns, for each person of the scene, the probability of each of the place's exits. The remainder up to 1 is the
// probability that they go their own way. The list is empty for those who stand, have a goal or were not observed.
// Companions have the same list.
//
// An exit's weight is the number of walks to it that passed where the person is, times exp(-focus * misfit). The misfit
// is the mean square difference between the directions of their paces and those of the field at the same places.
std::vector<std::vector<double>> exit_probabilities(const Scene& scene, const LearnedPlace& place);

}  // namespace crowdcheck
