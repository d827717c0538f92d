// What the last seconds of an observed person say about how they will go on.
//
// Their preferred velocity is their last pace, smoothed as far as their track jitters, and drawn toward their longer
// average, their turn, their companions and a usual speed. How rough their track is and how crowded their surroundings
// are set how far off that may be, and how much they wander. The weights are SfmParameters::History.
#pragma once

#include "simulator/scene.h"

namespace crowdcheck {

// Sets the velocity, speed, velocity error and wander of the observed people whose velocity error is not known yet.
// So doing it twice changes nothing more. Nor does a history of 0 seconds.
Scene with_estimates(Scene scene);

}  // namespace crowdcheck
