// The program crowdcheck-mpi, which runs `check` on all the ranks of a job. Rank 0 alone prints, writes files and gives
// the job its exit code.
#include <fmt/core.h>

#include <cstdlib>
#include <string>
#include <vector>

#include "base/error.h"
#include "base/instruction_set.h"
#include "checker/cluster/handshake.h"
#include "cli/console.h"
#include "cli/mpi/cores.h"
#include "cli/mpi/mpi_transport.h"
#include "cli/program.h"
#include "cli/signals.h"

namespace crowdcheck::cli {
namespace {

// The ranks have to agree on an instruction set before the command runs, so the option is looked for here.
std::vector<std::string> offered_instruction_sets(std::span<const std::string> words) {
  const std::string option = "--instruction-set";
  for (size_t w = 1; w < words.size() && words[w] != "--"; ++w) {
    const bool is_joined = words[w].starts_with(option + '=');
    if (!is_joined && (words[w] != option || w + 1 == words.size())) continue;
    use_instruction_set(is_joined ? words[w].substr(option.size() + 1) : words[w + 1]);
    return {current_instruction_set()};
  }
  return available_instruction_sets();
}

ExitCode run_rank(checker::Cluster& cluster, int rank, std::span<const std::string> words) {
  const std::vector<std::string> offered = offered_instruction_sets(words);
  const std::string agreed = checker::agree_on_instruction_set(cluster, CROWDCHECK_VERSION, offered);
  use_instruction_set(agreed);
  if (agreed != offered.front()) print_warning(fmt::format("using {}, the best instruction set of all ranks", agreed));
  const int threads = share_cores(cluster, rank);

  // The other commands have no work to share. They are here so that those which a report suggests can be pasted.
  if (words.size() < 2 || words[1] != "check") return rank == 0 ? run_program(words) : ExitCode::kDone;
  cluster_membership() = {cluster.size() > 1 ? &cluster : nullptr, threads};
  return run_program(words);
}

std::string parting_message(int rank, const ExitStatus& exit) {
  const std::string who = fmt::format("rank {} on {}", rank, host_name());
  if (exit.code == ExitCode::kInterrupted) return "";
  return exit.error.empty() ? who + " has ended early; all ranks need the same command" : who + ": " + exit.error;
}

ExitCode run_job(std::span<const std::string> words) {
  MpiTransport transport;
  checker::Cluster cluster(transport);
  handle_signals();
  // mpirun shows each rank a terminal, wherever the output goes.
  setenv("NO_COLOR", "1", 1);
  if (!cluster.is_lead()) silence_console();

  const ExitStatus exit = catch_as_exit_status([&] { return run_rank(cluster, transport.rank(), words); });
  if (!exit.error.empty()) print_error(exit.error);
  cluster.shut_down(parting_message(transport.rank(), exit));
  return cluster.is_lead() ? exit.code : ExitCode::kDone;
}

}  // namespace
}  // namespace crowdcheck::cli

int main(int argc, char** argv) {
  return static_cast<int>(crowdcheck::cli::run_job(std::vector<std::string>(argv, argv + argc)));
}
