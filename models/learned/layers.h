// The layers of the networks, computed with Eigen for one person in kLanes runs at once.
//
// A feature is one Floats, and every lane goes through exactly the same operations. So a run's result does not depend
// on its lane or on the other runs, which one large matrix product over all people could not guarantee.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/lanes.h"
#include "models/learned/weights.h"

namespace crowdcheck::learned {

using LaneFeatures = std::vector<Floats>;

// Computes y = x W + b, from the tensors NAME.weight [inputs, outputs] and NAME.bias. The weights must outlive it.
class DenseLayer {
 public:
  DenseLayer() = default;
  DenseLayer(const Weights& weights, const std::string& name, int inputs, int outputs);  // Throws Error.

  // Each of these appends its outputs to `out`, which `in` must not be a view of.
  void append(std::span<const Floats> in, LaneFeatures& out) const;
  void append_relu(std::span<const Floats> in, LaneFeatures& out) const;
  void append_tanh(std::span<const Floats> in, LaneFeatures& out) const;

 private:
  std::span<const float> weight_;
  std::span<const float> bias_;
};

struct LstmState {
  explicit LstmState(int units = 0) : hidden(static_cast<size_t>(units)), cell(hidden) {}

  LaneFeatures hidden;
  LaneFeatures cell;
};

// The gates are a DenseLayer over the input followed by the hidden state, in the order input, forget, output,
// candidate.
class LstmCell {
 public:
  LstmCell(const Weights& weights, const std::string& name, int inputs, int units)
      : gates_(weights, name, inputs + units, 4 * units) {}

  // Advances the state by one input, and overwrites `input` and `scratch`. The state of the lanes outside `lanes` is
  // reset to zero.
  void step(LaneFeatures& input, LaneMask lanes, LstmState& lstm_state, LaneFeatures& scratch) const;

 private:
  DenseLayer gates_;
};

// Appends the mean of the blocks of `values`, weighted by the softmax of `scores`. There is one block of equal length
// for each score.
void append_attended(std::span<const Floats> scores, std::span<const Floats> values, LaneFeatures& out);

}  // namespace crowdcheck::learned
