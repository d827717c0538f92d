// Who does the training. LibTorch takes a second to load, so only crowdcheck-train links it.
#pragma once

#include <string>
#include <vector>

#include "models/learned/learner.h"

namespace crowdcheck::cli {

// A program's main() fills in one of the two, if it offers `train`.
struct Trainer {
  MakeLearner make_learner = nullptr;
  std::vector<std::string> words;  // Its own command line, to hand over.
};
Trainer& trainer();

// This process becomes crowdcheck-train, so the exit code and the signals are that program's. Throws Error if there is
// none beside this one or on PATH.
[[noreturn]] void hand_over_to_trainer();

}  // namespace crowdcheck::cli
