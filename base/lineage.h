// Identifies a run that switches to the random numbers of other runs on its way, as the clones of multilevel splitting
// do. A lineage and a seed are enough to replay such a run.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace crowdcheck {

// The steps after `state` draw the random numbers that they would draw in run `run`.
struct Branch {
  int64_t state = 0;
  uint64_t run = 0;

  friend bool operator==(Branch, Branch) = default;
};

struct Lineage {
  // An ordinary run has no branches.
  Lineage(uint64_t first_run = 0) : run(first_run) {}

  uint64_t run;
  std::vector<Branch> branches;  // In ascending order of state.

  friend bool operator==(const Lineage&, const Lineage&) = default;
};

// Formats branches as `--branches` takes them: "12:4097,40:5210".
std::string format_branches(const std::vector<Branch>& branches);

// Reads that format. Throws Error if the text is malformed or its states do not ascend.
std::vector<Branch> parse_branches(std::string_view text);

}  // namespace crowdcheck
