// Finds the code that trains. LibTorch takes a second to load, so only the program crowdcheck-train links it.
#pragma once

#include <string>
#include <vector>

#include "models/learned/learner.h"

namespace crowdcheck::cli {

// A program's main() fills in one of the two fields, if it offers `train`.
struct TrainerHooks {
  LearnerFactory make_learner = nullptr;
  std::vector<std::string> words;  // This is the program's own command line, which it hands over.
};
TrainerHooks& trainer_hooks();

// Replaces this process by crowdcheck-train, so the exit code and the signals are that program's. Throws Error if there
// is none beside this one or on PATH.
[[noreturn]] void exec_trainer();

}  // namespace crowdcheck::cli
