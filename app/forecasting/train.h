// The job `train`: learns a network's weights from recordings.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/common/job_context.h"
#include "app/common/run_settings.h"
#include "app/forecasting/recordings_request.h"
#include "models/learned/learner.h"
#include "report/forecasting/train_report.h"

namespace crowdcheck::app {

// A choice about a network's architecture that is made with a word.
struct NetworkSwitch {
  std::string name;
  std::string description;
  std::vector<std::string> choices;
};
std::span<const NetworkSwitch> network_switches();

// What is absent or empty has the network's own default.
struct TrainRequest {
  RunSettings settings;  // The default is one thread, so that results repeat.
  RecordingsRequest recordings;
  std::string network;
  std::string output;
  std::optional<int> epochs;
  std::optional<double> learning_rate;
  std::optional<int> hidden_units;
  std::map<std::string, std::string> switches;  // These are the choices, by the names of network_switches().
  bool resume = false;                          // Goes on from the state that is saved beside the output.
};

// Makes the checks that need no file, so that a mistake shows before LibTorch is loaded. Throws Error.
void validate(const TrainRequest& request);

// `make_learner` is the function of training/, which only the program that links LibTorch can supply. Throws Error or
// Interrupted, and the files then hold the last whole epoch.
report::TrainingReport train(const TrainRequest& request, LearnerFactory make_learner, JobContext& context);

}  // namespace crowdcheck::app
