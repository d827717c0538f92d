// Tables in which each person is sampled at times of their own.
#pragma once

#include <vector>

#include "io/tracks/assemble.h"

namespace crowdcheck::io {

// Replaces rows that sort_rows() has sorted by samples at the multiples of an interval, which it returns: the median
// step of a person, to one digit. A sample lies between the two rows next to it in time and uses no other. There is
// none in a hole, where the later row would be long in coming. If nobody has two rows, they stay and it returns 0.
// A step of up to `longest_step` seconds is never a hole.
double resample_rows(std::vector<TrackRow>& rows, size_t people, double longest_step = 0);

}  // namespace crowdcheck::io
