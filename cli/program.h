// Runs a command line. The programs crowdcheck, crowdcheck-mpi and crowdcheck-train differ only in their main().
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

struct ExitStatus {
  ExitCode code = ExitCode::kDone;
  std::string error;  // It has not been printed yet, and is empty if there was no error.
};

std::vector<std::unique_ptr<Command>> all_commands();

// `words` begins with the program's name. Answers --help and --version itself, and throws as the commands do.
ExitCode run_program(std::span<const std::string> words);

// Turns whatever `work` throws into an exit.
ExitStatus catch_as_exit_status(const std::function<ExitCode()>& work);

// Does all that the main() of a process outside a cluster has to do, and returns its exit code.
int run_main(std::span<const std::string> words);

// Describes the cluster that this process belongs to. crowdcheck-mpi fills it in before it runs a command.
struct ClusterMembership {
  checker::Cluster* cluster = nullptr;
  std::optional<int> threads;  // This is the process's share of the cores, which is the default of --threads.
};
ClusterMembership& cluster_membership();

}  // namespace crowdcheck::cli
