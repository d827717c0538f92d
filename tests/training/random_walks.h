// Makes a recording for the tests of training, in which people move by a known random law.
#pragma once

#include "base/random.h"
#include "models/learned/learner.h"

namespace crowdcheck::training {

// People cross a strip beside a wall both ways for 12 s each. At every pace their velocity takes a normal step.
inline TrainingRecording random_walks(size_t frames = 200, double deviation = 0.05) {
  constexpr size_t kStay = 30;
  TrainingRecording recording;
  recording.place.walls = {{{-30, -4}, {30, -4}}};
  recording.place.semi_obstacles = {Circle{{0, 0}, 0.6}};
  Tracks& tracks = recording.tracks;
  tracks.interval = kPaceSeconds;
  tracks.frames.resize(frames);
  for (size_t frame = 0; frame < frames; ++frame) tracks.frames[frame].time = kPaceSeconds * static_cast<double>(frame);
  RandomStream random({1, 2}, 0);
  for (size_t first = 0; first < frames; first += 2) {
    const auto person = static_cast<int>(tracks.people.size());
    tracks.people.push_back({std::to_string(person), "", "", {}, {}});
    Vec2 velocity = {random.uniform() < 0.5 ? 1.0 : -1.0, 0};
    Vec2 at = {-6 * velocity.x, random.uniform(-2.5, 1)};
    for (size_t frame = first; frame < std::min(first + kStay, frames); ++frame) {
      tracks.frames[frame].sightings.push_back({person, at, {}, 0, false});
      velocity += deviation * random.normal2();
      at += kPaceSeconds * velocity;
    }
  }
  return recording;
}

}  // namespace crowdcheck::training
