#include "checker/cluster/handshake.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/cluster/serialisation.h"

namespace crowdcheck::checker {
namespace {

std::string require_same_release(std::span<const std::string> releases) {
  for (size_t rank = 1; rank < releases.size(); ++rank) {
    if (releases[rank] == releases[0]) continue;
    throw Error(fmt::format("rank {} is crowdcheck {} and rank 0 is {}; all ranks need the same release", rank,
                            releases[rank], releases[0]));
  }
  return "";
}

std::string best_common_instruction_set(std::span<const std::string> offers) {
  auto common = unpack<std::vector<std::string>>(offers[0]);
  for (size_t rank = 1; rank < offers.size(); ++rank) {
    const auto offered = unpack<std::vector<std::string>>(offers[rank]);
    const auto is_lacking = [&](const std::string& name) { return std::ranges::count(offered, name) == 0; };
    if (std::ranges::all_of(common, is_lacking)) {
      throw Error(fmt::format("the ranks have no instruction set in common: rank {} can use {}, and those before it {}",
                              rank, fmt::join(offered, " or "), fmt::join(common, " or ")));
    }
    std::erase_if(common, is_lacking);
  }
  return common.at(0);
}

}  // namespace

std::string agree_on_instruction_set(Cluster& cluster, const std::string& release,
                                     const std::vector<std::string>& offered) {
  // The release is sent as plain text, which every release can read.
  cluster.gather_and_broadcast(release, require_same_release);
  return cluster.gather_and_broadcast(pack(offered), best_common_instruction_set);
}

}  // namespace crowdcheck::checker
