// A recording cut into forecasting problems: what had been seen by some moment, and what happened next.
#pragma once

#include <vector>

#include "models/tracks.h"
#include "simulator/scene.h"

namespace crowdcheck {

// The defaults are those of the ETH/UCY benchmark.
struct Protocol {
  int seen = 8;  // Samples, the present one included.
  int predicted = 12;
  double every = 0.4;  // Seconds between them. Positions between a recording's own samples are interpolated.
};

// Throws Error, naming the option as the command line spells it.
void validate(const Protocol& protocol);

struct Moment {
  // Someone who was in view at all the samples, seen and predicted: one person-window.
  struct Truth {
    size_t person = 0;       // Into `people`.
    std::vector<Vec2> path;  // At the predicted samples.
  };

  double time = 0;
  std::vector<Person> people;  // Everyone in view. All about them, inferred groups too, is from the seen span alone.
  std::vector<Truth> truths;   // Never empty.
};

// One for each frame that has a person-window, at least `every` apart.
std::vector<Moment> cut_moments(const Tracks& tracks, const Protocol& protocol);

// The moment's people are the first of the scene, and replace any that `place` has observed.
Scene scene_at(const Scene& place, const Moment& moment);

// The moments of one or more recordings that count as one scene, with its walls, destinations and model.
struct RecordedSite {
  Scene place;
  std::vector<Moment> moments;
};

size_t count_person_windows(const RecordedSite& site);

}  // namespace crowdcheck
