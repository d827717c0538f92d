// Spectral discrepancy (Bisagno's thesis, chapter 4): how far an input's features point from every class's line.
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
inline constexpr int kWidestClassifier = 4096;

// A radial unit's exponent goes no lower, which keeps the sums clear of slow subnormal numbers.
inline constexpr float kLeastExponent = -30;

struct Discrepancy {
  double angle = 0;  // Radians, from 0 to a right angle.
  int nearest = 0;   // The class.
};

class SpectralNetwork {
 public:
  // The weights outlive it. Throws Error.
  SpectralNetwork(const Weights& weights, int inputs, int classes);

  // Each lane is one dropout sample.
  [[nodiscard]] learned::Features features(std::span<const float> input) const;

  // The least over the samples and the classes: no sample falls within any smaller critical angle.
  [[nodiscard]] Discrepancy discrepancy(std::span<const float> input) const;

 private:
  [[nodiscard]] std::vector<float> hidden(std::span<const float> input) const;

  int units_;
  bool radial_;
  std::span<const float> first_;  // The centres, or the weights of the rectified layer.
  std::span<const float> shift_;  // The sharpness, or that layer's bias.
  std::span<const float> masks_;
  std::span<const float> directions_;
  learned::Dense output_;
};

// Of rows of kSpectralFeatures numbers: the unit vector along which they have the most energy. Zero without any rows.
std::vector<float> first_singular_vector(std::span<const float> rows);

}  // namespace crowdcheck::sensing
