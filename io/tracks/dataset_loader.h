// Loads datasets, each of which is one or more recordings and the scene in which they were made. A dataset is either
// cut into forecast windows for `evaluate` and `fit`, or kept whole for `train`.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/scene/scene_file.h"
#include "io/weights/weights_provenance.h"
#include "models/learned/learner.h"
#include "models/prediction/forecast_windows.h"

namespace crowdcheck::io {

struct DatasetRequest {
  std::string recordings;  // A path, or several joined by '+' unless a file has that very name.
  std::string scene;       // Empty for an open floor.
  SceneOptions options;    // Its `tracks`, `groups` and `radius` apply to the recordings.
};

struct LoadedDataset {
  RecordedSite site;
  std::vector<std::string> paths;
  std::vector<std::string> digests;  // One digest for the text of each recording.

  std::vector<std::string> fitted_to;  // The names of the recordings that the scene's fitted model lists.
};

// Throws Error, also for a recording in which nobody stays in view for a whole forecast window.
LoadedDataset load_dataset(const DatasetRequest& request, const ForecastProtocol& protocol, Warnings& warnings);

struct LoadedTrainingData {
  std::vector<TrainingRecording> training_recordings;  // One for each file.
  std::vector<NamedDigest> recordings;
  // A digest of everything else that the training data depends on, regardless of file names.
  std::string context_digest;
};

// Throws Error.
LoadedTrainingData load_training_data(std::span<const DatasetRequest> requests, Warnings& warnings);

// Warns if the model may have been fitted or trained on the recordings that it is about to be scored on. `refitted`
// says that the parameters will be fitted afresh.
Warnings data_leakage_warnings(const LoadedDataset& loaded, bool refitted);

}  // namespace crowdcheck::io
