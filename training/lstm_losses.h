// What the lstm and virtual networks are trained to lower. In both, a person counts for less in a full clip, so that
// one crowded recording does not drown the others.
#pragma once

#include "training/lstm_net.h"

namespace crowdcheck::training {

// Of each recorded next pace, given the recorded past (Bisagno, equation 1.10).
at::Tensor negative_log_likelihood(const LstmNet& net, std::span<const Clip> clips);

// The energy score, in metres, of two runs in which the network walks everyone on from Clip::kNow by its own draws.
//
// The likelihood never shows a network its own paces. But a Gaussian that allows for the rare step off also makes those
// who stand shuffle, and the network then takes them for walkers. This loss sees that. Its gradient does not go
// through what the people sense.
at::Tensor energy_of_runs(const LstmNet& net, std::span<const Clip> clips, RandomStream& random);

}  // namespace crowdcheck::training
