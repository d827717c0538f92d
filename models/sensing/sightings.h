// Finds who is visible in a camera's picture, from the solids and without rendering: the ground truth, the output of a
// simulated head detector, and the merging of several cameras' detections.
#pragma once

#include "base/random.h"
#include "models/sensing/projection.h"
#include "models/sensing/stage.h"

namespace crowdcheck::sensing {

// The ground truth about a body of which some part lies within the picture, hidden or not.
struct FigureInView {
  const Figure* figure = nullptr;
  Box box;                 // In pixels. It includes hidden parts, and is cut at the picture's edges.
  double visible = 0;      // The share of the body that is within the picture and not hidden.
  double head_pixels = 0;  // The head's height in the picture, or 0 if its centre is outside.
  bool detectable = false;
};

std::vector<FigureInView> figures_in_view(const Stage& stage, const Projection& projection, const Detecting& detecting);

struct HeadDetection {
  const Figure* figure = nullptr;  // The truth, which a real detector would not have.
  Vec2 at;
};

// A head is placed where its ray meets the height of heads. That fails for a camera within this many metres of that
// height.
inline constexpr double kLeastHeightOverHeads = 0.25;

// The detectable heads, less the misses, from left to right. Each person's misses and noise depend only on `key` and
// their id.
std::vector<HeadDetection> detect_heads(const Stage& stage, const Projection& projection, const Detecting& detecting,
                                        RandomWords key);

// Merges the simultaneous detections of several cameras into one position for each person, by the positions alone.
std::vector<Vec2> merge_views(std::span<const std::vector<Vec2>> views);

}  // namespace crowdcheck::sensing
