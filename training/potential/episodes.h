// Cuts recordings into episodes, the short stretches that a potential is fitted to. This header does not expose
// LibTorch.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "models/learned/learner.h"

namespace crowdcheck::training {

// An episode is compared with the recording this many times, each about kPaceSeconds after the last.
inline constexpr size_t kEpisodeSamples = 2;

struct EpisodeWalker {
  std::array<Vec2, kEpisodeSamples + 1> path;  // The recorded positions, from the start.
  Vec2 velocity;                               // The velocity at the start.
  Vec2 goal;
  double speed = 0;    // The preferred speed. Someone with none stands, and has no heading.
  bool scored = true;  // False if a force that training does not simulate acts on them.
};

struct PotentialEpisode {
  double sample_seconds = kPaceSeconds;
  double tau = 0.5;
  std::vector<EpisodeWalker> walkers;
  std::vector<std::array<int64_t, 2>> pairs;  // In each pair, the second walker exerts a force on the first.
};

struct EpisodeSplit {
  std::vector<PotentialEpisode> training;
  // The validation episodes come from the end of each recording, and share no frame with the training ones.
  std::vector<PotentialEpisode> validation;
};

// Each person's goal and preferred speed are estimated from their whole track. Throws Error if too few people meet.
EpisodeSplit cut_episodes(std::span<const TrainingRecording> recordings);

}  // namespace crowdcheck::training
