// Makes the learner for each kind of network. This header does not expose LibTorch.
#pragma once

#include "models/learned/learner.h"

namespace crowdcheck::training {

// This is the LearnerFactory for every kind, which `options.network` names. It also sets how many threads LibTorch
// uses.
std::unique_ptr<Learner> make_learner(std::span<const TrainingRecording> recordings, const TrainingOptions& options);

std::unique_ptr<Learner> make_lstm_learner(std::span<const TrainingRecording> recordings,
                                           const TrainingOptions& options);
std::unique_ptr<Learner> make_gan_learner(std::span<const TrainingRecording> recordings,
                                          const TrainingOptions& options);
std::unique_ptr<Learner> make_potential_learner(std::span<const TrainingRecording> recordings,
                                                const TrainingOptions& options);
std::unique_ptr<Learner> make_detector_learner(std::span<const TrainingRecording> recordings,
                                               const TrainingOptions& options);

// Returns the hidden units of a network whose only option is --hidden. Throws Error for any other option, or a number
// out of range.
int hidden_units_option(const TrainingOptions& options, int default_units, int max_units);

}  // namespace crowdcheck::training
