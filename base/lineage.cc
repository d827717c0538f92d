#include "base/lineage.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/parse_integer.h"

namespace crowdcheck {

std::string format_branches(const std::vector<Branch>& branches) {
  std::string text;
  for (const Branch& branch : branches)
    text += fmt::format("{}{}:{}", text.empty() ? "" : ",", branch.state, branch.run);
  return text;
}

std::vector<Branch> parse_branches(std::string_view text) {
  std::vector<Branch> branches;
  while (!text.empty()) {
    const std::string_view item = text.substr(0, text.find(','));
    text.remove_prefix(std::min(item.size() + 1, text.size()));
    const size_t colon = item.find(':');
    const auto state = parse_integer<int64_t>(item.substr(0, colon), 0);
    const auto run = parse_integer<uint64_t>(colon == std::string_view::npos ? "" : item.substr(colon + 1));
    if (!state || !run) {
      throw Error(fmt::format("--branches needs STATE:RUN,STATE:RUN,... as check prints them, not '{}'", item));
    }
    const Branch branch = {*state, *run};
    if (!branches.empty() && branch.state <= branches.back().state) {
      throw Error(
          fmt::format("the states of --branches must ascend, but {} follows {}", branch.state, branches.back().state));
    }
    branches.push_back(branch);
  }
  return branches;
}

}  // namespace crowdcheck
