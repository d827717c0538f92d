// What the executables share: all but their main().
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "cli/command.h"

namespace crowdcheck::checker {
class Cluster;
}

namespace crowdcheck::cli {

struct Exit {
  ExitCode code = ExitCode::kDone;
  std::string error;  // Not printed yet. Empty if there was none.
};

std::vector<std::unique_ptr<Command>> all_commands();

// `words` begins with the program's name. Throws as the commands do.
ExitCode run_program(std::span<const std::string> words);

// Turns whatever `work` throws into an exit.
Exit exit_of(const std::function<ExitCode()>& work);

// The whole life of a process that works alone. Returns its exit code.
int run_main(std::span<const std::string> words);

// This process's place among others. crowdcheck-mpi fills it in before it runs a command.
struct Membership {
  checker::Cluster* cluster = nullptr;
  std::optional<int> threads;  // Its share of the cores, which stands where --threads is not given.
};
Membership& membership();

}  // namespace crowdcheck::cli
