#include <string>
#include <vector>

#include "cli/console.h"
#include "cli/program.h"
#include "cli/signals.h"

int main(int argc, char** argv) {
  namespace cli = crowdcheck::cli;
  cli::handle_signals();
  const cli::Exit exit = cli::exit_of([&] { return cli::run_program(std::vector<std::string>(argv, argv + argc)); });
  if (!exit.error.empty()) cli::print_error(exit.error);
  return static_cast<int>(exit.code);
}
