#include "models/learned/figure.h"

#include <algorithm>

namespace crowdcheck::learned {

void Figure::add_pace(Vec2 pace) {
  std::shift_right(paces.begin(), paces.end(), 1);
  paces[0] = pace;
  known = std::min(known + 1, kMostPaces);
}

Figure Figure::earlier(int ago) const {
  Figure before = *this;
  for (const Vec2 pace : std::span(paces).first(static_cast<size_t>(ago))) before.at -= kPaceSeconds * pace;
  std::shift_left(before.paces.begin(), before.paces.end(), ago);
  before.known = std::max(known - ago, 0);
  return before;
}

void Figure::face(bool mirrored) {
  constexpr double kFading = 0.5;
  constexpr double kWishShare = 0.2;  // It matters only to someone who has yet to set off.
  Vec2 course;
  for (size_t k = static_cast<size_t>(known); k-- > 0;) course = paces[k] + kFading * course;
  course += kWishShare * wish;
  ahead = dot(course, course) > 1e-12 ? unit(course) : Vec2{1, 0};
  left = mirrored ? -left_normal(ahead) : left_normal(ahead);
}

std::array<float, kOwnFeatures> own_features(const Figure& figure, int ago) {
  // Changes of pace span a hundredfold from a smoothed track to a jittery one, so their size is compressed.
  constexpr double kFaintChange = 0.02;
  const auto index = static_cast<size_t>(ago);
  const bool has_change = ago + 1 < figure.known;
  const Vec2 pace = figure.to_own(figure.paces[index]);
  const Vec2 change = has_change ? pace - figure.to_own(figure.paces[index + 1]) : Vec2{};
  const double root = std::sqrt(norm(change) + kFaintChange);
  const Vec2 wish = figure.to_own(figure.wish);
  return as_singles<kOwnFeatures>(
      {pace.x, pace.y, 2 * change.x / root, 2 * change.y / root, 2 * root, has_change ? 0.0 : 1.0, wish.x, wish.y});
}

}  // namespace crowdcheck::learned
