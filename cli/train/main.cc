// The program crowdcheck-train, which `crowdcheck train` starts in its own place with the same command line.
#include <string>
#include <vector>

#include "cli/program.h"
#include "cli/trainer_program.h"
#include "training/learners.h"

int main(int argc, char** argv) {
  crowdcheck::cli::trainer_hooks().make_learner = crowdcheck::training::make_learner;
  return crowdcheck::cli::run_main(std::vector<std::string>(argv, argv + argc));
}
