// Turns the windows of recorded tracks into examples for the detector's classifier.
#pragma once

#include "models/learned/learner.h"
#include "training/detector/classifier.h"

namespace crowdcheck::training {

struct TrackExamples {
  LabelledExamples training;  // Each window is there twice, once mirrored.
  LabelledExamples held_out;  // These are from the last fifth of each recording's people, so nobody is in both sets.
};

// Each person's windows end a pace apart. Throws Error if there are too few.
TrackExamples track_examples(std::span<const TrainingRecording> recordings);

}  // namespace crowdcheck::training
