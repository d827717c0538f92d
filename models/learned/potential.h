// The potentials of Kreiss's Deep Social Force: multi-layer perceptrons with a softplus after every layer.
//
// `potential-1d` takes b through one hidden layer. `potential-2d` takes the sines and cosines of b, `along` and
// `across`, each at its own fixed frequencies, through four. The tensors are layerK.weight [in, out] and layerK.bias
// [out] from K = 0, and for `potential-2d` frequencies [3, kFourierFrequencies], in radians a metre. The features are
// all the sines, by coordinate and then by frequency, and then all the cosines.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "models/learned/network_kinds.h"
#include "models/learned/weights.h"
#include "simulator/laws/potential_table.h"

namespace crowdcheck {

inline constexpr int kFourierFrequencies = 32;
inline constexpr int kMaxPotentialUnits = 256;  // The greatest width of a hidden layer.

bool is_potential(const Weights& weights);

// Returns the widths of the layers, from the first one's input to the output.
std::vector<int64_t> potential_widths(bool planar, int hidden);

struct PotentialValues {
  std::vector<double> potentials;  // V, in m^2/s^2.
  std::vector<PotentialCoordinates> slopes;
};

// Evaluates the network and its gradient. This and the next throw Error, naming the file, if the weights are not those
// of a potential.
PotentialValues evaluate_potential(const Weights& weights, std::span<const PotentialCoordinates> points);

// Tabulates the potential's gradient, for the simulator's learned law.
std::shared_ptr<const PotentialTable> tabulate_potential(const Weights& weights);

}  // namespace crowdcheck
