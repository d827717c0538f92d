// What a fit minimises: the energy score, E|X - y| - E|X - X'| / 2, for runs X and X' and the truth y. It is least for
// the true distribution, so it rewards neither false confidence nor vagueness.
//
// It is taken of three things: where each person is, how far they are from their nearest companion, and how close they
// come to anyone who is not near yet. The first alone would fit people who take no notice of each other.
#pragma once

#include "models/prediction/futures.h"
#include "models/prediction/moments.h"

namespace crowdcheck {

// In metres.
struct FitScore {
  double places = 0;  // With the companions.
  double encounters = 0;

  [[nodiscard]] double total() const { return places + encounters; }
  void add(double weight, FitScore part) {
    places += weight * part.places;
    encounters += weight * part.encounters;
  }
};

// Summed over the moment's truths. It takes two runs or more, and is unbiased for any number.
FitScore fit_score(const Futures& futures, const Moment& moment);

}  // namespace crowdcheck
