// The people whom a finding is about.
#pragma once

#include <functional>
#include <vector>

#include "logic/findings.h"
#include "logic/vocabulary.h"

namespace crowdcheck::io {

struct Stage {
  const logic::Vocabulary& vocabulary;
  logic::State& state;
  size_t lane = 0;
  std::function<double(int slot)> radius_of;
};

// Their slots, each once: those whom it names, the members of the groups and zones that it measures, and the other
// party to a `gap`, `nearest` or `ttc`. Nobody, if the vocabulary is not a crowd's.
std::vector<int> people_in(const logic::Finding& finding, const Stage& stage);

}  // namespace crowdcheck::io
