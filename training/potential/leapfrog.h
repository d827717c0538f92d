// Integrates the social force model in LibTorch by the leapfrog method, so that people's positions can be
// differentiated with respect to a potential's weights.
#pragma once

#include <ATen/core/Tensor.h>

#include <functional>
#include <span>

#include "training/potential/episodes.h"

namespace crowdcheck::training {

// Maps rows of b, along and across, as [3, pairs], to the derivatives of V with respect to them. A potential of b alone
// returns only that row.
using PotentialGradient = std::function<at::Tensor(const at::Tensor& coordinates)>;

// Simulates several episodes side by side. A vector of the plane is stored as [2, walkers], and a number as [walkers].
class LeapfrogIntegrator {
 public:
  static constexpr int kStepsPerSample = 5;

  LeapfrogIntegrator(std::span<const PotentialEpisode* const> episodes, at::ScalarType type);

  // Returns everyone's position at each sample after the start, as [kEpisodeSamples, 2, walkers].
  [[nodiscard]] at::Tensor trajectories(const PotentialGradient& slopes) const;

  // Returns the mean distance in metres between those positions and the recorded ones, over the walkers who are scored.
  [[nodiscard]] at::Tensor mean_error(const PotentialGradient& slopes) const;

  [[nodiscard]] double scored_count() const { return scored_.sum().item<double>(); }

 private:
  [[nodiscard]] at::Tensor acceleration(const at::Tensor& at, const at::Tensor& velocity,
                                        const PotentialGradient& slopes) const;

  at::Tensor recorded_;  // [1 + kEpisodeSamples, 2, walkers]
  at::Tensor velocity_;
  at::Tensor goal_;
  at::Tensor speed_;
  at::Tensor walking_;  // This and the next are 1 or 0.
  at::Tensor scored_;
  at::Tensor tau_;
  at::Tensor dt_;
  at::Tensor receivers_;  // This and the next are walkers' indices, as [pairs].
  at::Tensor sources_;
  at::Tensor source_stands_;
};

}  // namespace crowdcheck::training
