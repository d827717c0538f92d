// One run of a model as CSV. read_recording() gives back exactly the states that were written.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "models/crowd_model.h"
#include "models/tracks.h"

namespace crowdcheck::io {

// Passes states 0 to `last_state` to `write` piece by piece, in constant memory. `write` is also called, perhaps with
// nothing, at every state of both passes over the run, so it can stop the work by throwing.
void write_run_csv(const CrowdModel& model, uint64_t seed, const Lineage& run, int64_t last_state,
                   const std::function<void(std::string_view)>& write);

// The same for a run that has been read.
void write_run_csv(const Tracks& run, const std::function<void(std::string_view)>& write);

// The same states in memory. `each_state` can stop the work by throwing.
Tracks tracks_of_run(const CrowdModel& model, uint64_t seed, const Lineage& run, int64_t last_state,
                     const std::function<void()>& each_state);

}  // namespace crowdcheck::io
