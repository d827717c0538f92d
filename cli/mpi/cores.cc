#include "cli/mpi/cores.h"

#include <fmt/core.h>
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <cstdlib>
#include <map>
#include <vector>

#include "checker/cluster/serialisation.h"
#include "cli/console.h"

namespace crowdcheck::cli {
namespace {

struct RankPlacement {
  std::array<char, HOST_NAME_MAX + 1> host = {};
  cpu_set_t cores = {};
  int unbound_cores = 0;  // The rank would have this many cores if mpirun had not bound it.

  template <typename Archive>
  void serialize(Archive& archive) {
    archive(host, cereal::binary_data(&cores, sizeof cores), unbound_cores);
  }
};

RankPlacement own_placement() {
  RankPlacement placement;
  gethostname(placement.host.data(), HOST_NAME_MAX);
  sched_getaffinity(0, sizeof placement.cores, &placement.cores);
  cpu_set_t launcher = {};
  if (std::getenv("OMPI_MCA_orte_bound_at_launch") != nullptr) sched_getaffinity(getppid(), sizeof launcher, &launcher);
  placement.unbound_cores = CPU_COUNT(&launcher);
  return placement;
}

std::vector<size_t> cores_of(const RankPlacement& placement) {
  std::vector<size_t> cores;
  for (size_t core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &placement.cores)) cores.push_back(core);
  }
  return cores;
}

std::string threads_by_rank(std::span<const std::string> messages) {
  std::vector<RankPlacement> placements;
  std::map<std::string, std::map<size_t, int>> users;  // This counts the ranks on each core of each host.
  for (const std::string& message : messages) {
    const RankPlacement& placement = placements.emplace_back(checker::unpack<RankPlacement>(message));
    for (const size_t core : cores_of(placement)) ++users[placement.host.data()][core];
  }
  std::vector<int> threads;
  Warnings warnings;
  for (const RankPlacement& placement : placements) {
    const std::map<size_t, int>& on_host = users[placement.host.data()];
    double share = 0;
    for (const size_t core : cores_of(placement)) share += 1.0 / on_host.at(core);
    threads.push_back(std::clamp(static_cast<int>(std::lround(share)), 1, checker::kMaxThreads));
    if (std::ssize(on_host) < placement.unbound_cores && warnings.empty()) {
      warnings.push_back(fmt::format("mpirun has bound the ranks on {} to {} of its {} cores; give it --bind-to none",
                                     placement.host.data(), on_host.size(), placement.unbound_cores));
    }
  }
  for (const std::string& warning : warnings) print_warning(warning);
  return checker::pack(threads);
}

}  // namespace

std::string host_name() { return own_placement().host.data(); }

int share_cores(checker::Cluster& cluster, int rank) {
  const std::string decision = cluster.gather_and_broadcast(checker::pack(own_placement()), threads_by_rank);
  return checker::unpack<std::vector<int>>(decision).at(static_cast<size_t>(rank));
}

}  // namespace crowdcheck::cli
