// The effects of a real lens and image sensor on an ideal picture, declared in the order in which they are applied.
#pragma once

#include "base/random.h"
#include "models/sensing/cameras/optics.h"
#include "models/sensing/rendering/picture.h"

namespace crowdcheck::sensing {

// The diameter in pixels of a thin lens's circle of confusion: f^2 |d - s| / (N d (s - f)) on the sensor, for a point
// at depth d and the focus at s.
double circle_of_confusion_pixels(const Optics& optics, double focal_pixels, double depth);

// Each pixel becomes the mean over its own circle of confusion.
void defocus(Picture& picture, const Optics& optics, double focal_pixels);

// Magnifies red by 1 + `aberration` about the middle, and blue by 1 - `aberration`.
void add_chromatic_aberration(Picture& picture, double aberration);

// Stretches the contrast of one camera's frames, which it must be given in order, and adapts to changes of light.
class AutoExposure {
 public:
  void stretch(Picture& picture, const ContrastStretch& contrast, double time);

 private:
  std::optional<double> time_;
  double darkest_ = 0;
  double brightest_ = 1;
};

// Adds white Gaussian noise, which is independent in each channel.
void add_noise(Picture& picture, double mean, double deviation, RandomWords key);

}  // namespace crowdcheck::sensing
