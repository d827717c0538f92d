// Writes one run of a model as CSV. read_recording() gives back exactly the states that were written.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "models/crowd_model.h"
#include "models/recordings/tracks.h"

namespace crowdcheck::io {

// Passes states 0 to `last_state` to `write` in pieces, using constant memory. The run is simulated twice. `write` is
// called at every state of both passes, perhaps with an empty text, so it can stop the work by throwing.
void write_run_csv(const CrowdModel& model, uint64_t seed, const Lineage& run, int64_t last_state,
                   const std::function<void(std::string_view)>& write);

// Writes a run that was read from a file.
void write_run_csv(const Tracks& run, const std::function<void(std::string_view)>& write);

// Returns the same states in memory. `on_each_state` can stop the work by throwing.
Tracks simulate_run_as_tracks(const CrowdModel& model, uint64_t seed, const Lineage& run, int64_t last_state,
                              const std::function<void()>& on_each_state);

}  // namespace crowdcheck::io
