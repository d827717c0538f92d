// Spectral discrepancy (Bisagno's thesis, chapter 4) is the angle between an input's features and the nearest of the
// lines along which the features of each class lie. A large angle marks an input unlike those of training.
//
// The network has one hidden layer h, dropout, and features f = (mask * h) W + b from `output`. The layer is
//   rectified:  h = max(0, x W + b), from `hidden`, or
//   radial:     h_k = exp(-sharpness |x - centre_k|^2), from `centres` [hidden, inputs] and `sharpness` [1].
// `directions` [classes, features] has each class's first singular vector, and `masks` [hidden, kLanes] the dropout
// samples. Those are drawn once, in training, so the answer is a function of the input alone.
#pragma once

#include <span>
#include <vector>

#include "models/learned/layers.h"

namespace crowdcheck::sensing {

inline constexpr int kSpectralFeatures = 16;
inline constexpr int kMaxHiddenUnits = 4096;

// A radial unit's exponent goes no lower, which keeps the sums clear of slow subnormal numbers.
inline constexpr float kMinExponent = -30;

struct Discrepancy {
  double angle_radians = 0;  // From 0 to a right angle.
  int nearest_class = 0;     // The class whose line is nearest.
};

class SpectralNetwork {
 public:
  // The weights must outlive the network. Throws Error if they lack a tensor or have the wrong shapes.
  SpectralNetwork(const Weights& weights, int inputs, int classes);

  // The features of an input, with one dropout sample in each lane.
  [[nodiscard]] learned::LaneFeatures features(std::span<const float> input) const;

  // The least angle over the samples and the classes, so that no sample falls within any smaller critical angle.
  [[nodiscard]] Discrepancy discrepancy(std::span<const float> input) const;

 private:
  [[nodiscard]] std::vector<float> hidden_layer(std::span<const float> input) const;

  int units_;
  bool radial_;
  std::span<const float> centres_or_weights_;  // The centres, or the weights of the rectified layer.
  std::span<const float> sharpness_or_bias_;   // The sharpness, or that layer's bias.
  std::span<const float> masks_;
  std::span<const float> directions_;
  learned::DenseLayer output_;
};

// The unit vector along which rows of kSpectralFeatures numbers have the most energy. It is zero if there are no rows.
std::vector<float> first_singular_vector(std::span<const float> rows);

}  // namespace crowdcheck::sensing
