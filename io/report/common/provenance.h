// The version, seed and model behind a result, which every report about simulated runs records.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/digest.h"
#include "simulator/parameters.h"

namespace crowdcheck::io {

// What it takes, beside the scene, to get the same runs again.
struct Provenance {
  std::string version;
  std::string instruction_set;
  uint64_t seed = 0;
  std::string model_kind;
  SfmParameters parameters;
  std::vector<NamedDigest> weights = {};  // All that the model runs.
  std::string named_weights = {};         // `model.weights`, if it is given to a learned kind.
};

}  // namespace crowdcheck::io
