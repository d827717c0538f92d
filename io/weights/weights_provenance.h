// Identifies weights by their digest, and records which recordings they were trained on.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/files/digest.h"
#include "models/learned/weights.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::io {

// The value of `network` in a FILE.resume, which keeps a model from loading it as weights.
inline constexpr std::string_view kTrainingStateNetwork = "training-state";

// Returns the value of `recordings` in the metadata: a line "DIGEST NAME" for each, where NAME has no folders.
std::string recordings_metadata_text(std::span<const NamedDigest> recordings);

// Returns the recordings that the metadata lists, if any.
std::vector<NamedDigest> training_recordings_of(const Weights& weights);

// The digest is that of the file which `train` would write for these weights.
NamedDigest weights_digest(const Weights& weights);

// Returns all the weights that the scene's model uses, including built-in ones. Throws Error if its networks cannot be
// made.
std::vector<std::shared_ptr<const Weights>> weights_in_use(const Scene& scene);

}  // namespace crowdcheck::io
