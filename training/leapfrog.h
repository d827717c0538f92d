// The social force model in Torch, so that where people end up can be differentiated by a potential's weights.
#pragma once

#include <ATen/core/Tensor.h>

#include <functional>
#include <span>

#include "training/potential_episodes.h"

namespace crowdcheck::training {

// From rows of b, along and across, [3, pairs], to the slopes of V along them. One of b alone returns that row alone.
using PotentialSlopes = std::function<at::Tensor(const at::Tensor& coordinates)>;

// Episodes side by side. A vector of the plane is [2, walkers], and a number [walkers].
class Leapfrog {
 public:
  static constexpr int kStepsPerSample = 5;

  Leapfrog(std::span<const Episode* const> episodes, at::ScalarType type);

  // Where everyone is at each sample after the start: [kEpisodeSamples, 2, walkers].
  [[nodiscard]] at::Tensor paths(const PotentialSlopes& slopes) const;

  // The mean distance in metres between those and the recording, over the walkers who are scored.
  [[nodiscard]] at::Tensor error(const PotentialSlopes& slopes) const;

  [[nodiscard]] double scored() const { return scored_.sum().item<double>(); }

 private:
  [[nodiscard]] at::Tensor acceleration(const at::Tensor& at, const at::Tensor& velocity,
                                        const PotentialSlopes& slopes) const;

  at::Tensor recorded_;  // [1 + kEpisodeSamples, 2, walkers]
  at::Tensor velocity_;
  at::Tensor goal_;
  at::Tensor speed_;
  at::Tensor walking_;  // 1 or 0, like the next.
  at::Tensor scored_;
  at::Tensor tau_;
  at::Tensor dt_;
  at::Tensor feeling_;  // [pairs] of walkers' indices, like the next.
  at::Tensor felt_;
  at::Tensor felt_stands_;
};

}  // namespace crowdcheck::training
