#include <string>
#include <vector>

#include "cli/program.h"
#include "cli/trainer_program.h"

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv, argv + argc);
  crowdcheck::cli::trainer_hooks().words = words;
  return crowdcheck::cli::run_main(words);
}
