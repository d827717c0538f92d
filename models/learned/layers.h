// The arithmetic of a network, for one person in kLanes runs at once.
//
// A feature is one Floats, and every lane goes through the very same operations. So a run's result does not depend on
// its lane or on the other runs, which one large product over all people could not promise.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "base/lanes.h"
#include "models/learned/weights.h"

namespace crowdcheck::learned {

using Features = std::vector<Floats>;

// y = x W + b, from the tensors NAME.weight [inputs, outputs] and NAME.bias. The weights outlive it.
class Dense {
 public:
  Dense() = default;
  Dense(const Weights& weights, const std::string& name, int inputs, int outputs);  // Throws Error.

  // Each adds its outputs to the end of `out`, which is not what `in` views.
  void append(std::span<const Floats> in, Features& out) const;
  void append_rectified(std::span<const Floats> in, Features& out) const;
  void append_squashed(std::span<const Floats> in, Features& out) const;  // By tanh.

 private:
  std::span<const float> weight_;
  std::span<const float> bias_;
};

struct Memory {
  explicit Memory(int units = 0) : hidden(static_cast<size_t>(units)), cell(hidden) {}

  Features hidden;
  Features cell;
};

// The gates are a Dense of the input and then the hidden state, in the order input, forget, output, candidate.
class LstmCell {
 public:
  LstmCell(const Weights& weights, const std::string& name, int inputs, int units)
      : gates_(weights, name, inputs + units, 4 * units) {}

  // `input` and `scratch` are spoilt. Lanes outside `lanes` forget everything.
  void step(Features& input, LaneMask lanes, Memory& memory, Features& scratch) const;

 private:
  Dense gates_;
};

// Appends the mean of `values`, which are as many equal blocks as there are scores, under the softmax of the scores.
void append_attended(std::span<const Floats> scores, std::span<const Floats> values, Features& out);

}  // namespace crowdcheck::learned
