// The settings that every job takes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "report/common/provenance.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::app {

struct RunSettings {
  uint64_t seed = 0;
  std::optional<int> threads;   // By default there is one for each core.
  std::string instruction_set;  // If it is empty, the process keeps the one that it has.
};

// Checks the settings, and chooses the instruction set for the whole process. Every job begins with this.
void apply(const RunSettings& settings);

// Returns what it takes, beside the scene itself, to get the same runs again.
report::Provenance provenance_of(const Scene& scene, const RunSettings& settings);

}  // namespace crowdcheck::app
