// Observed people stop and set off, for reasons that no recording shows. Both are Poisson events.
#pragma once

#include <optional>

#include "base/random.h"
#include "simulator/parameters.h"

namespace crowdcheck {

// Anyone slower is standing.
inline constexpr double kStandingSpeed = 0.25;

struct Pace {
  Vec2 heading;
  double speed = 0;
};

// The factor on the wander of someone with this preferred speed. Above 0.
double wander_at(const SfmParameters::Noise& noise, double speed);

// Nobody changes their pace at a higher rate than this, a second.
double highest_change_rate(const SfmParameters::Noise& noise);

// The new pace, if it changes within so many seconds. It does if bits[0] / 2^32 is below the chance of that.
std::optional<Pace> change_of_pace(const SfmParameters::Noise& noise, double speed, double seconds, RandomWords bits);

}  // namespace crowdcheck
