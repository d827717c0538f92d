// The file that `fit` writes and a scene names as `model.fitted`. It is YAML, and its `model` is as in a scene.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/scene/node.h"
#include "models/prediction/fit.h"

namespace crowdcheck::io {

struct FittedFile {
  std::string version;
  std::string kind;
  Fitted fitted;
  std::vector<std::string> recordings;
  size_t windows = 0;
  uint64_t seed = 0;
  int steps = 0;
  std::vector<std::string> earlier_recordings = {};  // Behind the fitted model that this fit started from.
};

// False for a parameter in the section of another kind of model, which results and fitted files leave out. They also
// leave out the diamond's under another law, so that a release without that law can read them.
bool applies_to(const ParameterInfo& info, std::string_view kind, Law law);

// It has every parameter of its kind, and not only those that were fitted, so a change of the presets leaves it as it
// is.
std::string fitted_file_text(const FittedFile& file);

// The file's `model`. Throws Error.
YamlNode read_fitted_model(const std::shared_ptr<const Source>& source);

}  // namespace crowdcheck::io
