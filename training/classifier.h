// The network of models/sensing/spectral.h in training, for any kind of input. Nothing here shows LibTorch.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "models/learned/weights.h"

namespace crowdcheck::training {

struct Examples {
  size_t width = 0;
  std::vector<float> values;  // A row of `width` for each.
  std::vector<int64_t> labels;

  [[nodiscard]] size_t size() const { return labels.size(); }
  [[nodiscard]] std::span<const float> row(size_t k) const { return std::span(values).subspan(k * width, width); }

  void add(std::span<const float> inputs, int label) {
    values.insert(values.end(), inputs.begin(), inputs.end());
    labels.push_back(label);
  }
};

struct ClassifierOptions {
  int classes = 0;  // Fewer than kSpectralFeatures.
  int hidden = 128;

  // Radial units are centred on training examples, and the features' bias is frozen at right angles to every class. So
  // far from the examples only that bias is left, where a rectified layer would go on pointing at some class.
  bool radial = true;

  // The logits are `scale` times |cos| of the angles to frozen orthonormal class vectors. Otherwise they come from an
  // ordinary last layer, which is the softmax baseline.
  bool subspaces = true;
  double scale = 1;

  int epochs = 5;
  double learning_rate = 0.01;
  uint64_t seed = 0;
};

class Classifier {
 public:
  virtual ~Classifier() = default;

  // One pass over the examples, in an order and with a dropout that the seed and the epoch decide. The mean loss.
  virtual double train(int epoch, const std::function<void(double fraction)>& on_progress) = 0;

  // These two are without dropout. The second has the highest class probability of each example.
  [[nodiscard]] virtual double loss(const Examples& examples) const = 0;
  [[nodiscard]] virtual std::vector<float> confidence(const Examples& examples) const = 0;

  // A row for each example, under one of the fixed dropout samples.
  [[nodiscard]] virtual std::vector<float> sampled_features(const Examples& examples, int sample) const = 0;

  // For a SpectralNetwork.
  [[nodiscard]] virtual Weights weights() const = 0;

  [[nodiscard]] virtual Tensors state() const = 0;
  virtual void restore(const Weights& state) = 0;
};

// There is at least one example.
std::unique_ptr<Classifier> make_classifier(const Examples& examples, const ClassifierOptions& options);

}  // namespace crowdcheck::training
