// The networks that can be trained. Nothing here shows LibTorch.
#pragma once

#include "models/learned/learner.h"

namespace crowdcheck::training {

// A MakeLearner for every network, by `options.network`. It also sets how many threads LibTorch uses.
std::unique_ptr<Learner> make_learner(std::span<const Lesson> lessons, const TrainingOptions& options);

std::unique_ptr<Learner> make_lstm_learner(std::span<const Lesson> lessons, const TrainingOptions& options);
std::unique_ptr<Learner> make_gan_learner(std::span<const Lesson> lessons, const TrainingOptions& options);
std::unique_ptr<Learner> make_potential_learner(std::span<const Lesson> lessons, const TrainingOptions& options);
std::unique_ptr<Learner> make_detector_learner(std::span<const Lesson> lessons, const TrainingOptions& options);

// For a network whose one switch is --hidden. Throws Error for any other, or a number out of range.
int only_hidden_units(const TrainingOptions& options, int usual, int most);

}  // namespace crowdcheck::training
