// A person as a network sees them at one moment. Training and simulation both come through here.
//
// All that a network reads or says is in the person's own frame, which points the way they are going. So a network
// knows no place or compass direction, and what it learns in one scene serves in any other.
#pragma once

#include <array>
#include <span>

#include "simulator/scene.h"

namespace crowdcheck::learned {

struct Figure {
  Vec2 at;
  std::array<Vec2, kMostPaces> paces;  // The latest first.
  int known = 0;                       // How many of them there are. Someone with none is not there.
  Vec2 wish;                           // The velocity that would take them toward their goal; for `virtual` alone.
  Vec2 ahead = {1, 0};
  Vec2 left = {0, 1};

  [[nodiscard]] bool present() const { return known > 0; }
  [[nodiscard]] Vec2 to_own(Vec2 vector) const { return {dot(vector, ahead), dot(vector, left)}; }
  [[nodiscard]] Vec2 from_own(Vec2 vector) const { return vector.x * ahead + vector.y * left; }

  void add_pace(Vec2 pace);

  // As they were so many paces ago.
  [[nodiscard]] Figure earlier(int ago) const;

  // Sets the frame from the paces and the wish. In a mirror, left is right.
  void face(bool mirrored = false);
};

template <size_t kCount>
std::array<float, kCount> as_singles(const std::array<double, kCount>& values) {
  std::array<float, kCount> singles = {};
  for (size_t k = 0; k < kCount; ++k) singles[k] = static_cast<float>(values[k]);
  return singles;
}

// The pace of so many paces ago, how it differed from the one before, and the wish.
inline constexpr int kOwnFeatures = 8;
std::array<float, kOwnFeatures> own_features(const Figure& figure, int ago = 0);

}  // namespace crowdcheck::learned
