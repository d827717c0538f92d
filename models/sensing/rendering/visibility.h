// Finds who is visible in a camera's picture, from the solids and without rendering: the ground truth, the output of a
// simulated head detector, and the merging of several cameras' detections.
#pragma once

#include "base/random.h"
#include "models/sensing/rendering/projection.h"
#include "models/sensing/rendering/solid_scene.h"

namespace crowdcheck::sensing {

// The ground truth about a body of which some part lies within the picture, hidden or not.
struct BodyAnnotation {
  const SolidBody* body = nullptr;
  Box box;                      // In pixels. It includes hidden parts, and is cut at the picture's edges.
  double visible_fraction = 0;  // The share of the body that is within the picture and not hidden.
  double head_pixels = 0;       // The head's height in the picture, or 0 if its centre is outside.
  bool detectable = false;
};

std::vector<BodyAnnotation> annotate_bodies(const SolidScene& scene, const Projection& projection,
                                            const HeadDetectorOptions& options);

struct HeadDetection {
  const SolidBody* body = nullptr;  // The truth, which a real detector would not have.
  Vec2 position;
};

// A head is placed where its ray meets the height of heads. That fails for a camera within this many metres of that
// height.
inline constexpr double kMinHeightAboveHeads = 0.25;

// The detectable heads, less the misses, from left to right. Each person's misses and noise depend only on `key` and
// their id.
std::vector<HeadDetection> detect_heads(const SolidScene& scene, const Projection& projection,
                                        const HeadDetectorOptions& options, RandomWords key);

// Merges the simultaneous detections of several cameras into one position for each person, by the positions alone.
std::vector<Vec2> merge_detections(std::span<const std::vector<Vec2>> views);

}  // namespace crowdcheck::sensing
