// The tracks of a whole recording, resampled to the time step that group inference uses.
#pragma once

#include <functional>
#include <vector>

#include "models/inference/groups/track_history.h"

namespace crowdcheck::grouping {

struct TrackSample {
  int64_t step = 0;  // Counted from the first frame.
  Vec2 position;
};

// In ascending order of step. Steps are missing where the person was long out of view.
using ResampledTrack = std::vector<TrackSample>;
using ResampledTracks = std::vector<ResampledTrack>;  // Indexed as Tracks::people is.

ResampledTracks resample(const Tracks& tracks);

// Visits, in order, each step at which somebody is in view. The ids in the window are indices into the tracks.
void for_each_window(const ResampledTracks& resampled, const std::function<void(const CrowdWindow&)>& visit);

// The positions of two people at each step at which both were in view.
std::vector<std::pair<Vec2, Vec2>> shared_steps(const ResampledTrack& first, const ResampledTrack& second);

}  // namespace crowdcheck::grouping
