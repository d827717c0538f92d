// The state of one person as a network sees it. Training and simulation both compute their inputs from it.
//
// A network's inputs and outputs are all in the person's local frame, which points the way they are going. So a network
// knows no position or compass direction, and what it learns in one scene serves in any other.
#pragma once

#include <array>
#include <span>

#include "simulator/scene/scene.h"

namespace crowdcheck::learned {

struct AgentState {
  Vec2 at;
  std::array<Vec2, kMaxPaces> paces;  // Mean velocities over kPaceSeconds, the latest first.
  int pace_count = 0;                 // How many paces are known. Someone with none is absent.
  Vec2 preferred_velocity;            // The velocity toward their goal. Only `virtual` reads it.
  Vec2 ahead = {1, 0};
  Vec2 left = {0, 1};

  [[nodiscard]] bool present() const { return pace_count > 0; }
  [[nodiscard]] Vec2 to_local(Vec2 vector) const { return {dot(vector, ahead), dot(vector, left)}; }
  [[nodiscard]] Vec2 from_local(Vec2 vector) const { return vector.x * ahead + vector.y * left; }

  void add_pace(Vec2 pace);

  // Returns the state as it was `ago` paces earlier.
  [[nodiscard]] AgentState earlier(int ago) const;

  // Sets the local frame from the paces and the preferred velocity. If `mirrored`, left and right are swapped.
  void update_frame(bool mirrored = false);
};

template <size_t kCount>
std::array<float, kCount> to_float_array(const std::array<double, kCount>& values) {
  std::array<float, kCount> singles = {};
  for (size_t k = 0; k < kCount; ++k) singles[k] = static_cast<float>(values[k]);
  return singles;
}

// A person's own features, in their local frame, are the pace of `ago` paces earlier (2 numbers), its compressed change
// from the one before (3), whether that change is unknown (1), and the preferred velocity (2).
inline constexpr int kOwnFeatures = 8;
std::array<float, kOwnFeatures> own_features(const AgentState& agent, int ago = 0);

}  // namespace crowdcheck::learned
