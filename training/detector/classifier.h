// Trains the spectral classifier that the detector runs, on any kind of input. This header does not expose LibTorch.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "models/learned/weights.h"

namespace crowdcheck::training {

struct LabelledExamples {
  size_t width = 0;
  std::vector<float> values;  // There is a row of `width` numbers for each example.
  std::vector<int64_t> labels;

  [[nodiscard]] size_t size() const { return labels.size(); }
  [[nodiscard]] std::span<const float> row(size_t k) const { return std::span(values).subspan(k * width, width); }

  void add(std::span<const float> inputs, int label) {
    values.insert(values.end(), inputs.begin(), inputs.end());
    labels.push_back(label);
  }
};

struct ClassifierOptions {
  int classes = 0;  // There must be fewer than kSpectralFeatures.
  int hidden = 128;

  // Radial units are centred on training examples, and the features' bias is frozen at right angles to every class. Far
  // from the examples only that bias is then left, whereas a rectified layer would go on pointing at some class.
  bool radial_units = true;

  // If this is set, the logits are `scale` times |cos| of the angles to frozen orthonormal class vectors. Otherwise
  // they come from an ordinary last layer, which is the softmax baseline.
  bool subspaces = true;
  double scale = 1;

  int epochs = 5;
  double learning_rate = 0.01;
  uint64_t seed = 0;
};

class TrainableClassifier {
 public:
  virtual ~TrainableClassifier() = default;

  // Makes one pass over the examples, and returns the mean loss. The seed and the epoch decide the order and the
  // dropout.
  virtual double train(int epoch, const std::function<void(double fraction)>& on_progress) = 0;

  // These two use no dropout. The second returns the highest class probability of each example.
  [[nodiscard]] virtual double loss(const LabelledExamples& examples) const = 0;
  [[nodiscard]] virtual std::vector<float> confidence(const LabelledExamples& examples) const = 0;

  // Returns a row of features for each example, under one of the fixed dropout samples.
  [[nodiscard]] virtual std::vector<float> sampled_features(const LabelledExamples& examples, int sample) const = 0;

  // Returns the weights in the form that the detector's network reads.
  [[nodiscard]] virtual Weights weights() const = 0;

  [[nodiscard]] virtual Tensors state() const = 0;
  virtual void restore(const Weights& state) = 0;
};

// There must be at least one example.
std::unique_ptr<TrainableClassifier> make_classifier(const LabelledExamples& examples,
                                                     const ClassifierOptions& options);

}  // namespace crowdcheck::training
