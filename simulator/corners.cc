#include "simulator/corners.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/error.h"
#include "simulator/caps.h"
#include "simulator/horizon.h"

namespace crowdcheck {
namespace {

constexpr double kElbowRoom = 0.15;   // Metres between a body and a corner, where there is space.
constexpr double kLeastRoom = 0.005;  // Metres between them where there is not.

// The chord between two nodes of a fan keeps this share of their distance from the corner. In a gap that only just fits
// the body, the fan is finer.
constexpr double kCoarseChord = 0.9;
constexpr double kFineChord = 0.985;

Vec2 turned(Vec2 v, double angle) { return std::cos(angle) * v + std::sin(angle) * left_normal(v); }

}  // namespace

Corners::Corners(const Walls& walls, double body_radius, Vec2 axis)
    : walls_(&walls), axis_(axis), comfortable_(body_radius + kElbowRoom), tightest_(body_radius + kLeastRoom) {
  for (const Wall& piece : walls.all()) {
    const Vec2 along = unit(piece.b - piece.a);
    starts_.push_back(add_corner({piece.a, piece.radius, piece.before, along}, kCoarseChord));
    ends_.push_back(piece.open_end && !piece.is_pillar() ? add_corner({piece.b, 0, along, {}}, kCoarseChord)
                                                         : Corner{});
    if (nodes_.size() > kMostTurningPoints) {
      throw Error(
          fmt::format("the walls have too many corners to find routes round: they make over {} turning points; "
                      "simplify or crop the map",
                      kMostTurningPoints));
    }
  }
}

// How far from the corner a ray stays closer to it than to any other wall, up to the preferred clearance.
double Corners::room_along(const Corner& corner, Vec2 ray) const {
  const auto fits = [&](double distance) {
    return walls_->clearance(corner.at + (corner.radius + distance) * ray) >= distance * (1 - 1e-3);
  };
  if (fits(comfortable_)) return comfortable_;
  double low = 0;
  double high = comfortable_;
  for (int halving = 0; halving < 10; ++halving) {
    const double middle = (low + high) / 2;
    (fits(middle) ? low : high) = middle;
  }
  return low;
}

Corners::Corner Corners::add_corner(Corner corner, double chord) {
  constexpr double kHalfTurn = std::numbers::pi;
  // The fan sweeps the outer side, from the normal of the wall that comes in to that of the wall that goes out.
  const bool pillar = corner.before == Vec2{} && corner.after == Vec2{};
  const Vec2 in = pillar ? axis_ : corner.before == Vec2{} ? -corner.after : corner.before;
  const Vec2 out = corner.after == Vec2{} ? -in : corner.after;
  double sweep = pillar ? 2 * kHalfTurn : std::atan2(cross(in, out), dot(in, out));
  if (!pillar && std::abs(sweep) > kHalfTurn - 1e-9) sweep = kHalfTurn;
  corner.berth = tightest_;
  if (std::abs(sweep) < 1e-9) return corner;

  const Vec2 first = sweep > 0 ? -left_normal(in) : left_normal(in);
  const double sag = (1 - chord) * 0.8 * comfortable_ / (corner.radius + comfortable_);
  const int gaps = static_cast<int>(std::ceil(std::abs(sweep) / (2 * std::acos(1 - sag))));
  const size_t nodes_before = nodes_.size();
  double narrowest = comfortable_;
  const double core = corner.radius / std::cos(sweep / gaps / 2);  // The radius of the polygon that encloses a pillar.
  for (int k = pillar ? 1 : 0; k <= gaps; ++k) {
    const Vec2 ray = turned(first, sweep * k / gaps);
    const double room = room_along(corner, ray);
    narrowest = std::min(narrowest, room);
    const Vec2 node = corner.at + (core + room) * ray;
    if (kFineChord * room < tightest_ || walls_->inside_obstacle(node)) continue;
    if (chord * room < tightest_) {
      nodes_.resize(nodes_before);
      return add_corner(corner, kFineChord);
    }
    nodes_.push_back(node);
  }
  corner.berth = std::max(tightest_, chord * narrowest);
  return corner;
}

bool Corners::passes(const Corner& corner, Vec2 p, Vec2 q) const {
  constexpr double kRounding = 1e-6;
  const Vec2 offset = closest_on_segment(p, q, corner.at) - corner.at;
  const double distance = norm(offset) - corner.radius;
  if (distance >= corner.berth) return true;
  if (distance < -kRounding) return false;
  const bool outer_side = dot(offset, corner.before) >= -kRounding && dot(offset, corner.after) <= kRounding;
  const double at_ends = std::min(norm(p - corner.at), norm(q - corner.at)) - corner.radius;
  return distance >= std::min(outer_side ? corner.berth : tightest_, at_ends) - kRounding;
}

// Two segments that do not cross are closest at an end of one of them, so the corners are all there is to check.
bool Corners::open(Vec2 p, Vec2 q) const {
  const auto blocks = [&](size_t k) {
    return walls_->all()[k].separates(p, q) || !passes(starts_[k], p, q) ||
           (ends_[k].berth > 0 && !passes(ends_[k], p, q));
  };
  if (walls_->all().size() <= Horizon::kWorthFrom)
    return !walls_->any_near(Box::round(p, q).grown(comfortable_), blocks);
  // The bounding box of a long line holds much of a large map, so the line is tested in parts. The parts at the two
  // ends come first, since a line is most often blocked there.
  constexpr double kStretchMetres = 4;
  const int stretches = 1 + static_cast<int>(std::min(norm(q - p) / kStretchMetres, 64.0));
  const Vec2 stretch = (q - p) / stretches;
  for (int k = 0; k < stretches; ++k) {
    const Vec2 start = p + (k % 2 == 1 ? k / 2 : stretches - 1 - k / 2) * stretch;
    if (walls_->any_near(Box::round(start, start + stretch).grown(comfortable_), blocks)) return false;
  }
  return true;
}

}  // namespace crowdcheck
