#include "models/sensing/rendering/lens.h"

namespace crowdcheck::sensing {

// A distorted position, and the Jacobian of the distortion there, which is symmetric.
struct Lens::DistortedPoint {
  Vec2 position;
  double xx = 0;
  double xy = 0;
  double yy = 0;
};

Lens::Lens(const Distortion& distortion) : distortion_(distortion), is_ideal_(distortion == Distortion()) {
  constexpr double kMaxRadius = 100;  // 89.4 degrees off the axis.
  constexpr double kMinSlope = 0.02;
  const Distortion& d = distortion;
  // The tangential terms take at most 6 |p| r off the Jacobian's eigenvalues.
  const auto is_one_to_one = [&, p = std::hypot(d.p1, d.p2)](double r) {
    const double s = r * r;
    const double along = 1 + s * (3 * d.k1 + s * (5 * d.k2 + s * 7 * d.k3));
    const double across = 1 + s * (d.k1 + s * (d.k2 + s * d.k3));
    return std::fmin(along, across) - 6 * p * r > kMinSlope;
  };
  const auto next = [](double r) { return 1.002 * r + 0.002; };
  if (is_ideal_) max_radius_ = kMaxRadius;
  while (max_radius_ < kMaxRadius && is_one_to_one(next(max_radius_))) max_radius_ = next(max_radius_);
}

Lens::DistortedPoint Lens::distort_with_jacobian(Vec2 ideal) const {
  const auto [k1, k2, k3, p1, p2] = distortion_;
  const auto [x, y] = ideal;
  const double s = x * x + y * y;
  const double radial = 1 + s * (k1 + s * (k2 + s * k3));
  const double slope = 2 * (k1 + s * (2 * k2 + s * 3 * k3));
  return {{x * radial + 2 * p1 * x * y + p2 * (s + 2 * x * x), y * radial + 2 * p2 * x * y + p1 * (s + 2 * y * y)},
          radial + slope * x * x + 2 * p1 * y + 6 * p2 * x,
          slope * x * y + 2 * p1 * x + 2 * p2 * y,
          radial + slope * y * y + 2 * p2 * x + 6 * p1 * y};
}

std::optional<Vec2> Lens::distort(Vec2 ideal) const {
  if (norm(ideal) > max_radius_) return std::nullopt;
  return distort_with_jacobian(ideal).position;
}

// This uses Newton's method, because the usual fixed-point iteration diverges in the corners of a wide lens.
std::optional<Vec2> Lens::undistort(Vec2 seen) const {
  constexpr int kMaxNewtonSteps = 40;
  constexpr double kTolerance = 1e-10;
  if (is_ideal_) return seen;
  Vec2 ideal = clamp_length(seen, max_radius_ / 2);
  for (int step = 0; step < kMaxNewtonSteps; ++step) {
    const DistortedPoint distorted = distort_with_jacobian(ideal);
    const Vec2 residual = seen - distorted.position;
    if (dot(residual, residual) < kTolerance * kTolerance) return ideal;
    const Vec2 change = Vec2{distorted.yy * residual.x - distorted.xy * residual.y,
                             distorted.xx * residual.y - distorted.xy * residual.x} /
                        (distorted.xx * distorted.yy - distorted.xy * distorted.xy);
    // Going only half way to the rim keeps clear of where the slope vanishes.
    ideal = clamp_length(ideal + change, (norm(ideal) + max_radius_) / 2);
  }
  return std::nullopt;
}

}  // namespace crowdcheck::sensing
