// One run of a model as CSV. read_recording() gives back exactly the states that were written.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "models/crowd_model.h"

namespace crowdcheck::io {

// Passes states 0 to `last_state` to `write` piece by piece, in constant memory. `write` is also called, perhaps with
// nothing, at every state of both passes over the run, so it can stop the work by throwing.
void write_run_csv(const CrowdModel& model, uint64_t seed, const Lineage& run, int64_t last_state,
                   const std::function<void(std::string_view)>& write);

}  // namespace crowdcheck::io
