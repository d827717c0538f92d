// Resamples tracks in which each person has sample times of their own onto one common clock.
#pragma once

#include <vector>

#include "io/tracks/tables/frame_assembly.h"

namespace crowdcheck::io {

// Replaces rows that sort_rows() has sorted with samples at the multiples of an interval, and returns that interval. It
// is the median step between a person's rows, rounded to one significant digit. Each sample is interpolated linearly
// between the two rows next to it in time. A gap of over 1.5 median steps gets no samples, since those would depend on
// a row far in the future, unless it is at most `max_step_seconds`. If nobody has two rows, the rows are unchanged and
// the result is 0.
double resample_rows(std::vector<TrackRow>& rows, size_t people, double max_step_seconds = 0);

}  // namespace crowdcheck::io
