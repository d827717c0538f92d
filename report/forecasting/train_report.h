// What `train` prints: a line for each epoch, and its result as text and as JSON.
#pragma once

#include <string>

#include "io/weights/training_session.h"

namespace crowdcheck::report {

struct TrainingReport {
  io::TrainingRequest request;
  std::string loss_name;
  io::TrainingHistory history;
  size_t resumed_epochs = 0;
  double seconds = 0;
  Warnings warnings;
};

// Returns the progress line for the last epoch in `history`. `planned` is the total number of epochs.
std::string epoch_line(const io::TrainingHistory& history, int planned);

std::string to_text(const TrainingReport& report);
std::string to_json(const TrainingReport& report);

}  // namespace crowdcheck::report
