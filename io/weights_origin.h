// Which weights these are, and what they were learned from.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/digest.h"
#include "models/learned/weights.h"
#include "simulator/scene.h"

namespace crowdcheck::io {

// The `network` of a FILE.resume, so that no model takes it for its own weights.
inline constexpr std::string_view kTrainingState = "training-state";

// The value of `recordings` in the metadata: a line "DIGEST NAME" for each, without its folders.
std::string recordings_text(std::span<const NamedDigest> recordings);

// Those that the metadata lists, if any.
std::vector<NamedDigest> recordings_learned(const Weights& weights);

// The digest is that of the file which `train` writes for them.
NamedDigest identify(const Weights& weights);

// All the weights that the scene's model runs, built-in ones too. Throws Error as networks_of() does.
std::vector<std::shared_ptr<const Weights>> weights_in_use(const Scene& scene);

}  // namespace crowdcheck::io
