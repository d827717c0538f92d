// The version, seed and model behind a result, which every report about simulated runs records.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "io/files/digest.h"
#include "simulator/scene/model_parameters.h"

namespace crowdcheck::report {

// Together with the scene, this is enough to reproduce the runs.
struct Provenance {
  std::string version;
  std::string instruction_set;
  uint64_t seed = 0;
  std::string model_kind;
  ModelParameters parameters;
  std::vector<io::NamedDigest> weights = {};  // All the weights that the model uses.
  std::string named_weights = {};  // The value of `model.weights`, if it is given to a learned kind of model.
};

}  // namespace crowdcheck::report
