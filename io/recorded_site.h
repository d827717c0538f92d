// Recordings and their surroundings, read as forecasting problems or as lessons.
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
  SceneOptions options;    // Its tracks, groups and radius are for the recordings.
};

struct LoadedSite {
  RecordedSite site;
  std::vector<std::string> paths;
  std::vector<std::string> digests;  // Of the recordings' texts.

  // What the model has learnt from, as far as can be told.
  std::vector<std::string> fitted_to;  // The file names that a fitted model lists.
};

// Restarts the input log. Throws Error, also for a recording without a person-window.
LoadedSite load_site(const SiteRequest& request, const Protocol& protocol, Warnings& warnings);

struct LoadedLessons {
  std::vector<Lesson> lessons;  // One for each file.
  std::vector<NamedDigest> recordings;
  std::string setting;  // A digest of all else that the lessons depend on, whatever the files are called.
};

// Restarts the input log. Throws Error.
LoadedLessons load_lessons(std::span<const SiteRequest> requests, Warnings& warnings);

// The ways in which the site's model may know the recordings that it is about to be scored on. `refitted` says that the
// parameters will be fitted afresh.
Warnings foreknowledge_warnings(const LoadedSite& loaded, bool refitted);

}  // namespace crowdcheck::io
