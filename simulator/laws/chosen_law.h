// The force law that a model's parameters choose, evaluated with their values in plain double precision.
#pragma once

#include "simulator/laws/force_law.h"
#include "simulator/scene/model_parameters.h"

namespace crowdcheck {

// Throws Error if the parameters have no potential.
const PotentialTable& potential_of(const ModelParameters& parameters);

// The result points into the parameters. Throws Error if the law uses a potential table and they have none.
LawInputs law_inputs(const ModelParameters& parameters);

// The acceleration of `self` on account of a stranger.
inline Vec2 law_acceleration(const ModelParameters& parameters, const Agent& self, const Agent& other) {
  return parameters.law->acceleration(law_inputs(parameters), self, other);
}

// The distance between centres, in metres, beyond which the law is negligible for any two people within the bounds.
inline double law_reach(const ModelParameters& parameters, const ReachBounds& bounds) {
  return parameters.law->reach(law_inputs(parameters), bounds);
}

}  // namespace crowdcheck
