// Recordings, cut into the short stretches that a potential is fitted to. Nothing here shows LibTorch.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "models/learned/learner.h"

namespace crowdcheck::training {

// An episode is compared with the recording this many times, each about kPaceSeconds after the last.
inline constexpr size_t kEpisodeSamples = 2;

struct EpisodeWalker {
  std::array<Vec2, kEpisodeSamples + 1> path;  // As recorded, from the start.
  Vec2 velocity;                               // At the start.
  Vec2 goal;
  double speed = 0;    // Preferred. Someone with none stands, and has no heading.
  bool scored = true;  // False if a force acts on them that training does not simulate.
};

struct Episode {
  double sample_seconds = kPaceSeconds;
  double tau = 0.5;
  std::vector<EpisodeWalker> walkers;
  std::vector<std::array<int64_t, 2>> pairs;  // Who feels whom.
};

struct Episodes {
  std::vector<Episode> training;
  std::vector<Episode> validation;  // From the end of each recording, with no moment in common with the others.
};

// Where each person is going, and how fast, is read from their whole track. Throws Error if there are too few meetings.
Episodes cut_episodes(std::span<const Lesson> lessons);

}  // namespace crowdcheck::training
