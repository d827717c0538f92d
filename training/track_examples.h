// The windows of recordings, as examples for a classifier.
#pragma once

#include "models/learned/learner.h"
#include "training/classifier.h"

namespace crowdcheck::training {

struct TrackExamples {
  Examples training;  // Each also in a mirror.
  Examples held_out;  // Of the last fifth of each recording's people, so nobody is in both.
};

// Each person's windows end a pace apart. Throws Error if there are too few.
TrackExamples track_examples(std::span<const Lesson> lessons);

}  // namespace crowdcheck::training
