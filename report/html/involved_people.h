// Finds the people whom an atom of a formula is about, so that a page can mark them.
#pragma once

#include <functional>
#include <vector>

#include "logic/explain/state_explainer.h"
#include "logic/vocabulary.h"

namespace crowdcheck::report {

// One lane of one state, with what is needed to measure the distances between people.
struct StateView {
  const logic::Vocabulary& vocabulary;
  logic::State& state;
  size_t lane = 0;
  std::function<double(int slot)> radius_of;
};

// Returns each person's slot once. They are those whom the atom names, the members of the groups and zones that it
// measures, and the other party to a `gap`, `nearest` or `ttc`. Returns none if the vocabulary is not a crowd's.
std::vector<int> people_involved_in(const logic::DecisiveAtom& atom, const StateView& state_view);

}  // namespace crowdcheck::report
