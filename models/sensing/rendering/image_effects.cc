#include "models/sensing/rendering/image_effects.h"

#include <algorithm>
#include <cmath>

namespace crowdcheck::sensing {
namespace {

// A picture's integrals along its rows, which make the mean over a disc cost its radius and not its area.
class RowIntegrals {
 public:
  explicit RowIntegrals(const Picture& picture) : picture_(picture), prefix_sums_(picture.width, picture.height) {
    for (int y = 0; y < picture.height; ++y) {
      for (int x = 1; x < picture.width; ++x) {
        prefix_sums_.at(x, y) = prefix_sums_.at(x - 1, y);
        add_colour(prefix_sums_.at(x, y), picture.at(x - 1, y), 1);
      }
    }
  }

  [[nodiscard]] Colour mean_over_disc(int x, int y, double radius) const {
    const int rows = static_cast<int>(std::ceil(radius - 0.5));
    Colour sum = {};
    double area = 0;
    for (int row = std::max(y - rows, 0); row <= std::min(y + rows, picture_.height - 1); ++row) {
      const double low = std::max(row - y - 0.5, -radius);
      const double high = std::min(row - y + 0.5, radius);
      const double half = std::sqrt(radius * radius - (low + high) * (low + high) / 4);
      const double left = std::max(x + 0.5 - half, 0.0);
      const double right = std::min<double>(x + 0.5 + half, picture_.width);
      add_colour(sum, integral_up_to(right, row), high - low);
      add_colour(sum, integral_up_to(left, row), low - high);
      area += (high - low) * (right - left);
    }
    Colour mean = {};
    add_colour(mean, sum, 1 / area);
    return mean;
  }

 private:
  [[nodiscard]] Colour integral_up_to(double x, int y) const {
    const int whole = std::min(static_cast<int>(x), picture_.width - 1);
    Colour sum = prefix_sums_.at(whole, y);
    add_colour(sum, picture_.at(whole, y), x - whole);
    return sum;
  }

  const Picture& picture_;
  Picture prefix_sums_;
};

float bilinear_channel(const Picture& picture, size_t channel, Vec2 at) {
  const double x = std::clamp(at.x - 0.5, 0.0, picture.width - 1.0);
  const double y = std::clamp(at.y - 0.5, 0.0, picture.height - 1.0);
  const int left = std::min(static_cast<int>(x), picture.width - 2);
  const int top = std::min(static_cast<int>(y), picture.height - 2);
  const auto along = [&](int row) {
    return std::lerp(picture.at(left, row)[channel], picture.at(left + 1, row)[channel], static_cast<float>(x - left));
  };
  return std::lerp(along(top), along(top + 1), static_cast<float>(y - top));
}

}  // namespace

double circle_of_confusion_pixels(const Optics& optics, double focal_pixels, double depth) {
  if (!optics.f_number) return 0;
  const double focal = focal_pixels * optics.sensor_mm / optics.width / 1000;
  // A lens that zooms cannot stay focused nearer than at life size.
  const double focus = std::max(optics.focus_metres, 2 * focal);
  return focal_pixels * focal * std::abs(1 - focus / depth) / (*optics.f_number * (focus - focal));
}

void defocus(Picture& picture, const Optics& optics, double focal_pixels) {
  constexpr double kMaxRadius = 64;
  if (!optics.f_number) return;
  const Picture sharp = picture;
  const RowIntegrals integrals(sharp);
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const double radius = circle_of_confusion_pixels(optics, focal_pixels, sharp.depths[sharp.index(x, y)]) / 2;
      if (radius > 0.5) picture.at(x, y) = integrals.mean_over_disc(x, y, std::min(radius, kMaxRadius));
    }
  }
}

void add_chromatic_aberration(Picture& picture, double aberration) {
  if (aberration == 0) return;
  const Picture whole = picture;
  const Vec2 middle = {picture.width / 2.0, picture.height / 2.0};
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const Vec2 offset = Vec2{x + 0.5, y + 0.5} - middle;
      picture.at(x, y)[0] = bilinear_channel(whole, 0, middle + offset / (1 + aberration));
      picture.at(x, y)[2] = bilinear_channel(whole, 2, middle + offset / (1 - aberration));
    }
  }
}

void AutoExposure::stretch(Picture& picture, const ContrastStretch& contrast, double time) {
  constexpr double kMinSpan = 1.0 / 255;  // It keeps a blank picture from dividing by zero.
  float darkest = picture.colours.front()[0];
  float brightest = darkest;
  for (const Colour& colour : picture.colours) {
    darkest = std::min({darkest, colour[0], colour[1], colour[2]});
    brightest = std::max({brightest, colour[0], colour[1], colour[2]});
  }
  double kept = 0;
  if (time_ && contrast.adaptation_seconds > 0) kept = std::exp((*time_ - time) / contrast.adaptation_seconds);
  darkest_ = std::lerp(double{darkest}, darkest_, kept);
  brightest_ = std::lerp(double{brightest}, brightest_, kept);
  time_ = time;
  const double gain = (contrast.high - contrast.low) / std::max(brightest_ - darkest_, kMinSpan);
  for (Colour& colour : picture.colours) {
    for (float& value : colour) {
      value = static_cast<float>(std::clamp(contrast.low + gain * (value - darkest_), contrast.low, contrast.high));
    }
  }
}

void add_noise(Picture& picture, double mean, double deviation, RandomWords key) {
  if (mean == 0 && deviation == 0) return;
  RandomStream random(key, 0);
  for (Colour& colour : picture.colours) {
    for (float& value : colour) value += static_cast<float>(mean + deviation * random.normal());
  }
}

}  // namespace crowdcheck::sensing
