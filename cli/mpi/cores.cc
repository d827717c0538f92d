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

#include "checker/cluster/wire.h"
#include "cli/console.h"

namespace crowdcheck::cli {
namespace {

struct Seat {
  std::array<char, HOST_NAME_MAX + 1> host = {};
  cpu_set_t cores = {};
  int offered = 0;  // The rank would have this many cores if mpirun had not bound it.

  template <typename Archive>
  void serialize(Archive& archive) {
    archive(host, cereal::binary_data(&cores, sizeof cores), offered);
  }
};

Seat own_seat() {
  Seat seat;
  gethostname(seat.host.data(), HOST_NAME_MAX);
  sched_getaffinity(0, sizeof seat.cores, &seat.cores);
  cpu_set_t launcher = {};
  if (std::getenv("OMPI_MCA_orte_bound_at_launch") != nullptr) sched_getaffinity(getppid(), sizeof launcher, &launcher);
  seat.offered = CPU_COUNT(&launcher);
  return seat;
}

std::vector<size_t> cores_of(const Seat& seat) {
  std::vector<size_t> cores;
  for (size_t core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &seat.cores)) cores.push_back(core);
  }
  return cores;
}

std::string threads_by_rank(std::span<const std::string> opinions) {
  std::vector<Seat> seats;
  std::map<std::string, std::map<size_t, int>> users;  // This counts the ranks on each core of each host.
  for (const std::string& opinion : opinions) {
    const Seat& seat = seats.emplace_back(checker::unpack<Seat>(opinion));
    for (const size_t core : cores_of(seat)) ++users[seat.host.data()][core];
  }
  std::vector<int> threads;
  Warnings warnings;
  for (const Seat& seat : seats) {
    const std::map<size_t, int>& on_host = users[seat.host.data()];
    double share = 0;
    for (const size_t core : cores_of(seat)) share += 1.0 / on_host.at(core);
    threads.push_back(std::clamp(static_cast<int>(std::lround(share)), 1, checker::kMostThreads));
    if (std::ssize(on_host) < seat.offered && warnings.empty()) {
      warnings.push_back(fmt::format("mpirun has bound the ranks on {} to {} of its {} cores; give it --bind-to none",
                                     seat.host.data(), on_host.size(), seat.offered));
    }
  }
  for (const std::string& warning : warnings) print_warning(warning);
  return checker::pack(threads);
}

}  // namespace

std::string host_name() { return own_seat().host.data(); }

int share_cores(checker::Cluster& cluster, int rank) {
  const std::string decision = cluster.consult(checker::pack(own_seat()), threads_by_rank);
  return checker::unpack<std::vector<int>>(decision).at(static_cast<size_t>(rank));
}

}  // namespace crowdcheck::cli
