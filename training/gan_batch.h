// Moments for the gan: everyone's past, and the future of those whom it is to foresee.
#pragma once

#include "training/clips.h"
#include "training/layers.h"

namespace crowdcheck::training {

// Paces and places are in the person's own frame at that moment.
struct GanBatch {
  static constexpr int64_t kPartners = 3;

  // `chosen` has, for each clip, the people to foresee.
  GanBatch(std::span<const Clip> clips, std::span<const std::vector<size_t>> chosen, const learned::Form& form);

  // Of everyone at the moments, with the oldest pace first.
  at::Tensor own;   // [person, pace, feature]
  at::Tensor seen;  // [person, pace]: 1, or 0 before they appeared.
  Sensed sensed;

  // Of the chosen.
  at::Tensor rows;      // Among everyone.
  at::Tensor future;    // [chosen, pace, 2]
  at::Tensor partners;  // [chosen * kPartners]: the nearest of the chosen at that moment, or else themselves.
  at::Tensor bearings;  // [chosen * kPartners, 4]: where the partner is, and which way they face.
};

// Those who stay to the clip's end. If there are more than `most`, so many of them at random.
std::vector<size_t> people_to_foresee(const Clip& clip, size_t most, RandomStream& random);

}  // namespace crowdcheck::training
