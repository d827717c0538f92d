// Maps points of space to a camera's pixels, and pixels to rays. Pixel (i, j) covers [i, i + 1) x [j, j + 1) from the
// top left corner, and the optical axis goes through the middle of the picture.
#pragma once

#include "models/sensing/rendering/lens.h"
#include "models/sensing/rendering/vec3.h"

namespace crowdcheck::sensing {

// A camera's position and direction. Angles are in radians.
struct Viewpoint {
  Vec3 eye;
  double pan = 0;            // Anticlockwise from the x axis.
  double tilt = 0;           // Down from the horizon.
  double field_of_view = 1;  // Across the picture's width, before distortion.
};

class Projection {
 public:
  Projection(const Optics& optics, const Viewpoint& viewpoint);

  // Returns nothing for a point behind the camera or outside its lens. The pixel may be outside the picture.
  [[nodiscard]] std::optional<Vec2> pixel_of(Vec3 point) const;

  // Returns a unit vector from the eye, or nothing for a pixel outside the lens.
  [[nodiscard]] std::optional<Vec3> ray_through(Vec2 pixel) const;

  [[nodiscard]] bool in_picture(Vec2 pixel) const;
  [[nodiscard]] bool in_picture(Vec3 point) const;

  [[nodiscard]] const Viewpoint& viewpoint() const { return viewpoint_; }
  [[nodiscard]] Vec3 forward() const { return forward_; }
  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int height() const { return height_; }
  [[nodiscard]] double focal_pixels() const { return focal_pixels_; }

  // Two unit vectors at right angles to the line of sight to a point. The first is level and points right, and the
  // second points up.
  [[nodiscard]] std::pair<Vec3, Vec3> axes_across_sight_line(Vec3 point) const;

 private:
  [[nodiscard]] Vec2 middle() const { return {width_ / 2.0, height_ / 2.0}; }

  Lens lens_;
  Viewpoint viewpoint_;
  int width_;
  int height_;
  double focal_pixels_;
  Vec3 forward_;
  Vec3 right_;
  Vec3 down_;
};

}  // namespace crowdcheck::sensing
