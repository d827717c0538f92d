// The losses of the lstm and virtual networks. In both, a person in a crowded clip has less weight, so that one crowded
// recording does not dominate the others.
#pragma once

#include "training/walkers/lstm_net.h"

namespace crowdcheck::training {

// Returns the negative log-likelihood of each recorded next pace, given the recorded past (Bisagno, equation 1.10).
at::Tensor negative_log_likelihood(const LstmNet& net, std::span<const Clip> clips);

// Returns the energy score, in metres, of two rollouts in which the network moves everyone on from Clip::kForecastStart
// by its own draws.
//
// The likelihood never shows a network its own paces. But a Gaussian that allows for the rare start of a walk also
// makes those who stand shuffle, and the network then takes them for walkers. This loss penalises that. Its gradient
// does not pass through the network's inputs.
at::Tensor rollout_energy_score(const LstmNet& net, std::span<const Clip> clips, RandomStream& random);

}  // namespace crowdcheck::training
