// crowdcheck-train: what `crowdcheck train` becomes. It takes the same command line.
#include <string>
#include <vector>

#include "cli/program.h"
#include "cli/trainer.h"
#include "training/learners.h"

int main(int argc, char** argv) {
  crowdcheck::cli::trainer().make_learner = crowdcheck::training::make_learner;
  return crowdcheck::cli::run_main(std::vector<std::string>(argv, argv + argc));
}
