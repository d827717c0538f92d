// A camera's lens, image sensor and head detector, as the user described them. The defaults are an ideal pinhole.
#pragma once

#include <optional>

#include "base/error.h"

namespace crowdcheck {

// Brown and Conrady's coefficients, with OpenCV's names and signs: a negative k1 gives barrel distortion.
struct Distortion {
  double k1 = 0;
  double k2 = 0;
  double k3 = 0;
  double p1 = 0;
  double p2 = 0;

  friend bool operator==(const Distortion&, const Distortion&) = default;
};

// The darkest and the brightest of a frame are mapped to `low` and `high`, as shares of white.
struct ContrastStretch {
  double low = 0;
  double high = 1;
  double adaptation_seconds = 0;  // The time constant with which it follows a change of light.
};

// The limits and errors of a simulated detector of heads.
struct HeadDetectorOptions {
  double min_head_pixels = 24;  // A head that is less tall is not found.
  double miss_probability = 0;  // The chance that a head which could be found in a frame is not.
  double noise_pixels = 0;      // The standard deviation of its position, along each axis.
};

// The most that a camera can turn and zoom in one second.
struct SlewRates {
  double pan_degrees = 120;
  double tilt_degrees = 90;
  double zoom_degrees = 30;  // The change in the horizontal field of view.
};

struct Optics {
  int width = 1920;  // In pixels, which are square.
  int height = 1080;
  double sensor_mm = 6.4;          // The width of the image sensor.
  std::optional<double> focal_mm;  // If absent, it follows from the camera's field of view.
  Distortion distortion;
  std::optional<double> f_number;  // If absent, everything is sharp.
  double focus_metres = 10;
  double aberration = 0;  // Red is magnified by this share more than green, and blue by as much less.
  std::optional<ContrastStretch> contrast;
  double noise_mean = 0;  // The pixel noise's mean and deviation, as shares of white.
  double noise_deviation = 0;
  HeadDetectorOptions head_detector;
  SlewRates slew;
  SourcePosition focal_where;
};

}  // namespace crowdcheck
