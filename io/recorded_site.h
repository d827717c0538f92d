// Loads datasets, each of which is one or more recordings and the scene in which they were made. A dataset is either
// cut into forecast windows for `evaluate` and `fit`, or kept whole for `train`.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/scene_file.h"
#include "io/weights_origin.h"
#include "models/learned/learner.h"
#include "models/prediction/moments.h"

namespace crowdcheck::io {

struct SiteRequest {
  std::string recordings;  // A path, or several joined by '+' unless a file has that very name.
  std::string scene;       // Empty for an open floor.
  SceneOptions options;    // Its `tracks`, `groups` and `radius` apply to the recordings.
};

struct LoadedSite {
  RecordedSite site;
  std::vector<std::string> paths;
  std::vector<std::string> digests;  // One digest for the text of each recording.

  std::vector<std::string> fitted_to;  // The names of the recordings that the scene's fitted model lists.
};

// Throws Error, also for a recording in which nobody stays in view for a whole forecast window.
LoadedSite load_site(const SiteRequest& request, const Protocol& protocol, Warnings& warnings);

struct LoadedLessons {
  std::vector<Lesson> lessons;  // One for each file.
  std::vector<NamedDigest> recordings;
  std::string setting;  // A digest of everything else that the training data depends on, regardless of file names.
};

// Throws Error.
LoadedLessons load_lessons(std::span<const SiteRequest> requests, Warnings& warnings);

// Warns if the model may have been fitted or trained on the recordings that it is about to be scored on. `refitted`
// says that the parameters will be fitted afresh.
Warnings foreknowledge_warnings(const LoadedSite& loaded, bool refitted);

}  // namespace crowdcheck::io
