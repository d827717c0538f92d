// The version, seed and model behind a result, which every report about simulated runs records.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/digest.h"
#include "simulator/parameters.h"

namespace crowdcheck::io {

// Together with the scene, this is enough to reproduce the runs.
struct Provenance {
  std::string version;
  std::string instruction_set;
  uint64_t seed = 0;
  std::string model_kind;
  SfmParameters parameters;
  std::vector<NamedDigest> weights = {};  // All the weights that the model uses.
  std::string named_weights = {};         // The value of `model.weights`, if it is given to a learned kind of model.
};

}  // namespace crowdcheck::io
