// A training batch for the gan: everyone's past at one step of several clips, and the future of the people chosen to be
// forecast.
#pragma once

#include "training/layers.h"
#include "training/walkers/clips.h"

namespace crowdcheck::training {

// Paces and positions are in each person's local frame at that step.
struct GanBatch {
  static constexpr int64_t kPartners = 3;

  // `chosen` has, for each clip, the people to forecast.
  GanBatch(std::span<const Clip> clips, std::span<const std::vector<size_t>> chosen,
           const learned::Architecture& architecture);

  // These are of everyone who is present, with the oldest pace first.
  at::Tensor own;   // [person, pace, feature]
  at::Tensor seen;  // [person, pace]: 1, or 0 before they appeared.
  PoolingInputs pooling_inputs;

  // These are of the chosen people.
  at::Tensor rows;    // Their indices among everyone.
  at::Tensor future;  // [chosen, pace, 2]
  // [chosen * kPartners]: the nearest other chosen people in the clip, or else themselves.
  at::Tensor partners;
  at::Tensor bearings;  // [chosen * kPartners, 4]: where the partner is, and which way they face.
};

// Returns the people who stay to the clip's end. If there are more than `most`, it picks that many at random.
std::vector<size_t> people_to_forecast(const Clip& clip, size_t most, RandomStream& random);

}  // namespace crowdcheck::training
