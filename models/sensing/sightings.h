// Who is in a camera's picture, worked out from the solids and without drawing it.
#pragma once

#include "base/random.h"
#include "models/sensing/projection.h"
#include "models/sensing/stage.h"

namespace crowdcheck::sensing {

// The ground truth about a figure of which some part lies within the picture, hidden or not.
struct FigureInView {
  const Figure* figure = nullptr;
  Box box;                 // In pixels: round all of it, hidden parts too, and cut at the picture's edges.
  double visible = 0;      // The share of it that is within the picture and not hidden.
  double head_pixels = 0;  // How tall the head is in the picture. 0 if its centre is outside.
  bool detectable = false;
};

std::vector<FigureInView> figures_in_view(const Stage& stage, const Projection& projection, const Detecting& detecting);

struct HeadDetection {
  const Figure* figure = nullptr;  // The truth, which a real detector would not have.
  Vec2 at;
};

// A head is placed where its ray meets the height of heads, which tells nothing from about that height.
inline constexpr double kLeastHeightOverHeads = 0.25;

// The detectable heads, less the misses, from left to right. One person's luck is a function of `key` and their id.
std::vector<HeadDetection> detect_heads(const Stage& stage, const Projection& projection, const Detecting& detecting,
                                        RandomWords key);

// One position for each person whom several cameras report at once. It goes by the positions alone.
std::vector<Vec2> merge_views(std::span<const std::vector<Vec2>> views);

}  // namespace crowdcheck::sensing
