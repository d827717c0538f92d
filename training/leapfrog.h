// Integrates the social force model in LibTorch by the leapfrog method, so that people's positions can be
// differentiated with respect to a potential's weights.
#pragma once

#include <ATen/core/Tensor.h>

#include <functional>
#include <span>

#include "training/potential_episodes.h"

namespace crowdcheck::training {

// Maps rows of b, along and across, as [3, pairs], to the derivatives of V with respect to them. A potential of b alone
// returns only that row.
using PotentialSlopes = std::function<at::Tensor(const at::Tensor& coordinates)>;

// Simulates several episodes side by side. A vector of the plane is stored as [2, walkers], and a number as [walkers].
class Leapfrog {
 public:
  static constexpr int kStepsPerSample = 5;

  Leapfrog(std::span<const Episode* const> episodes, at::ScalarType type);

  // Returns everyone's position at each sample after the start, as [kEpisodeSamples, 2, walkers].
  [[nodiscard]] at::Tensor paths(const PotentialSlopes& slopes) const;

  // Returns the mean distance in metres between those positions and the recorded ones, over the walkers who are scored.
  [[nodiscard]] at::Tensor error(const PotentialSlopes& slopes) const;

  [[nodiscard]] double scored() const { return scored_.sum().item<double>(); }

 private:
  [[nodiscard]] at::Tensor acceleration(const at::Tensor& at, const at::Tensor& velocity,
                                        const PotentialSlopes& slopes) const;

  at::Tensor recorded_;  // [1 + kEpisodeSamples, 2, walkers]
  at::Tensor velocity_;
  at::Tensor goal_;
  at::Tensor speed_;
  at::Tensor walking_;  // This and the next are 1 or 0.
  at::Tensor scored_;
  at::Tensor tau_;
  at::Tensor dt_;
  at::Tensor feeling_;  // This and the next are walkers' indices, as [pairs].
  at::Tensor felt_;
  at::Tensor felt_stands_;
};

}  // namespace crowdcheck::training
