// What a real lens and sensor do to an ideal picture, in the order in which they do it.
#pragma once

#include "base/random.h"
#include "models/sensing/optics.h"
#include "models/sensing/picture.h"

namespace crowdcheck::sensing {

// The diameter in pixels of a thin lens's circle of confusion: f^2 |d - s| / (N d (s - f)) on the sensor, for a point
// at depth d and the focus at s.
double confusion_pixels(const Optics& optics, double focal_pixels, double depth);

// Each pixel becomes the mean over its own circle of confusion.
void defocus(Picture& picture, const Optics& optics, double focal_pixels);

// Magnifies red by 1 + `aberration` about the middle, and blue by 1 - `aberration`.
void split_colours(Picture& picture, double aberration);

// Is shown the frames of one camera in order.
class Exposure {
 public:
  void stretch(Picture& picture, const ContrastStretch& contrast, double time);

 private:
  std::optional<double> time_;
  double darkest_ = 0;
  double brightest_ = 1;
};

// White and normal, and independent in each channel.
void add_noise(Picture& picture, double mean, double deviation, RandomWords key);

}  // namespace crowdcheck::sensing
