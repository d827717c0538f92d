#include "base/lineage.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/error.h"

namespace crowdcheck {
namespace {

template <typename Integer>
bool read_whole_integer(std::string_view text, Integer& value) {
  const char* end = text.data() + text.size();
  const std::from_chars_result result = std::from_chars(text.data(), end, value);
  return result.ec == std::errc() && result.ptr == end;
}

}  // namespace

std::string branches_text(const std::vector<Branch>& branches) {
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
    Branch branch;
    if (colon == std::string_view::npos || !read_whole_integer(item.substr(0, colon), branch.state) ||
        !read_whole_integer(item.substr(colon + 1), branch.run) || branch.state < 0) {
      throw Error(fmt::format("--branches needs STATE:RUN,STATE:RUN,... as check prints them, not '{}'", item));
    }
    if (!branches.empty() && branch.state <= branches.back().state) {
      throw Error(
          fmt::format("the states of --branches must ascend, but {} follows {}", branch.state, branches.back().state));
    }
    branches.push_back(branch);
  }
  return branches;
}

}  // namespace crowdcheck
