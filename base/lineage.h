// A run that changes its random numbers on the way, as the clones of multilevel splitting do.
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
  std::vector<Branch> branches;  // By ascending state.

  friend bool operator==(const Lineage&, const Lineage&) = default;
};

// As `--branches` takes them: "12:4097,40:5210".
std::string branches_text(const std::vector<Branch>& branches);

// Throws Error.
std::vector<Branch> parse_branches(std::string_view text);

}  // namespace crowdcheck
