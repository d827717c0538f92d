// Names the random streams of a run. Each person has one stream for each purpose, so no draw shifts another.
#pragma once

#include <cstdint>

#include "base/random.h"

namespace crowdcheck {

// What a person's random numbers are for. The last three are drawn as the run goes on, with the tick's number as the
// counter. For a crowd, kSchedule says when people arrive. For an observed person it says when they stop and set off,
// and is counted by tick too. kEntrance places those who arrive after the start.
enum class RandomPurpose : uint32_t {
  kTraits,
  kGoal,
  kSchedule,
  kPlacement,
  kEntrance,
  kForce,
  kIntent,
  kSharedIntent
};

inline constexpr int kPurposeBits = 3;
constexpr uint32_t stream_id(uint32_t identity, RandomPurpose purpose) {
  return identity << kPurposeBits | static_cast<uint32_t>(purpose);
}

// The index of one of `choices`, each as likely as its weight.
template <typename Choices>
size_t draw_by_weight(const Choices& choices, RandomStream& random) {
  if (choices.size() == 1) return 0;
  double total = 0;
  for (const auto& choice : choices) total += choice.weight;
  double rest = random.uniform() * total;
  size_t k = 0;
  for (; k + 1 < choices.size() && rest >= choices[k].weight; ++k) rest -= choices[k].weight;
  return k;
}

}  // namespace crowdcheck
