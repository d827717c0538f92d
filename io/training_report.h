// What `crowdcheck train` prints.
#pragma once

#include <string>

#include "io/training.h"

namespace crowdcheck::io {

struct TrainingReport {
  TrainingRequest request;
  std::string loss_name;
  TrainingHistory history;
  size_t resumed_epochs = 0;
  double seconds = 0;
  Warnings warnings;
};

// Of the last epoch of `history`, which is one of `planned`.
std::string epoch_line(const TrainingHistory& history, int planned);

std::string to_text(const TrainingReport& report);
std::string to_json(const TrainingReport& report);

}  // namespace crowdcheck::io
