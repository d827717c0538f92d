#include "simulator/route.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numbers>

#include "simulator/horizon.h"

namespace crowdcheck {
namespace {

constexpr double kInset = 0.05;       // People head this many metres into a zone, so that they enter it.
constexpr double kFromCorners = 0.3;  // They keep this far from the zone's corners.
constexpr double kAtNode = 0.15;      // This close to a node, they head for the next one.
constexpr int kMostSamples = 400;     // The most points that are tested along one edge of a zone.

double signed_area(const std::vector<Vec2>& corners) {
  double sum = 0;
  for (size_t k = 2; k < corners.size(); ++k) sum += cross(corners[k - 1] - corners[0], corners[k] - corners[0]);
  return sum / 2;
}

// VisibilityGraph::is_walkable for many lines that have one end in common. On a large map it uses an OcclusionMap.
class WaysRound {
 public:
  WaysRound(const Corners& corners, Vec2 eye, size_t ways) : corners_(&corners), eye_(eye) {
    if (std::min(ways, corners.walls().all().size()) > Horizon::kWorthFrom) horizon_.emplace(corners.walls(), eye);
  }

  [[nodiscard]] bool is_hidden(Vec2 p, Vec2 q) const {
    const Wall* wall = horizon_ ? horizon_->wall_toward(p == eye_ ? q : p) : nullptr;
    return wall != nullptr && wall->separates(p, q);
  }
  [[nodiscard]] bool open(Vec2 p, Vec2 q) const { return !is_hidden(p, q) && corners_->open(p, q); }

 private:
  const Corners* corners_;
  Vec2 eye_;
  std::optional<Horizon> horizon_;
};

}  // namespace

Route::Route(const Corners& corners, Vec2 point) : corners_(&corners), aims_{{point, point}} { spread_from_target(); }

Route::Route(const Corners& corners, const Shape& zone) : corners_(&corners) {
  if (const auto* circle = std::get_if<Circle>(&zone)) {
    // People head for the centre if they can see it, and otherwise for what they can see of the rim.
    if (corners.walls().has_room(circle->centre, corners.tightest())) {
      aims_.push_back({circle->centre, circle->centre, -circle->radius});
    }
    constexpr int kSides = 24;
    const Vec2 spoke = std::max(circle->radius - kInset, circle->radius / 2) * corners.axis();
    const auto rim = [&](int k) {
      const double angle = 2 * std::numbers::pi * k / kSides;
      return circle->centre + std::cos(angle) * spoke + std::sin(angle) * left_normal(spoke);
    };
    for (int k = 0; k < kSides; ++k) add_outline(rim(k), rim(k + 1));
  } else {
    const std::vector<Vec2>& outline = std::get<Polygon>(zone).corners;
    const double inward = signed_area(outline) > 0 ? 1 : -1;
    Vec2 a = outline.back();
    for (const Vec2 b : outline) {
      const Vec2 along = unit(b - a);
      const Vec2 trim = std::min(kFromCorners, norm(b - a) / 2) * along;
      Vec2 inset = inward * kInset * left_normal(along);
      for (int halving = 0; halving < 8 && !contains(zone, (a + b) / 2 + inset); ++halving) inset = inset / 2;
      add_outline(a + trim + inset, b - trim + inset);
      a = b;
    }
  }
  spread_from_target();
}

// Adds as waypoints the parts of an edge on which a body can stand, and points along them for whoever cannot see the
// closest point.
void Route::add_outline(Vec2 a, Vec2 b) {
  const Walls& walls = corners_->walls();
  if (walls.all().empty()) {
    aims_.push_back({a, b});
    return;
  }
  const int gaps = static_cast<int>(std::clamp(std::ceil(norm(b - a) / 0.1 - 1e-6), 1.0, double{kMostSamples}));
  const auto sample = [&](int k) { return a + (static_cast<double>(k) / gaps) * (b - a); };
  const auto fits = [&](int k) { return k <= gaps && walls.has_room(sample(k), corners_->tightest()); };
  for (int first = 0; first <= gaps; ++first) {
    if (!fits(first)) continue;
    int last = first;
    while (fits(last + 1) && !walls.separate(sample(last), sample(last + 1))) ++last;
    aims_.push_back({sample(first), sample(last)});
    for (int k = first + std::min(3, (last - first) / 2); k < last; k += 7) aims_.push_back({sample(k), sample(k)});
    first = last;
  }
}

void Route::spread_from_target() {
  const size_t parts = aims_.size();
  for (size_t k = 0; k < parts; ++k) next_.push_back(k);

  struct Unsettled {
    Vec2 at;
    double remaining = std::numeric_limits<double>::infinity();
    size_t next = 0;
  };
  std::vector<Unsettled> unsettled;
  for (const Vec2 at : corners_->nodes()) {
    const std::optional<size_t> part = best_open(at, parts);
    unsettled.push_back(part ? Unsettled{at, aims_[*part].distance_from(at), *part} : Unsettled{at});
  }
  while (!unsettled.empty()) {
    const auto closest = std::ranges::min_element(unsettled, {}, &Unsettled::remaining);
    const Unsettled node = *closest;
    if (std::isinf(node.remaining)) break;
    unsettled.erase(closest);
    aims_.push_back({node.at, node.at, node.remaining});
    next_.push_back(node.next);
    const WaysRound ways(*corners_, node.at, unsettled.size());
    for (Unsettled& other : unsettled) {
      const double remaining = node.remaining + norm(other.at - node.at);
      if (remaining < other.remaining - 1e-9 && ways.open(other.at, node.at)) {
        other = {other.at, remaining, aims_.size() - 1};
      }
    }
  }
}

// Of the first `count` waypoints, the one that gives the shortest route among those that can be walked to straight.
std::optional<size_t> Route::best_open(Vec2 from, size_t count) const {
  // Lengths are compared to the micrometre, so that rounding does not decide between equal routes.
  std::vector<std::pair<double, size_t>> heap;
  heap.reserve(count);
  const WaysRound ways(*corners_, from, count);
  for (size_t k = 0; k < count; ++k) {
    if (ways.is_hidden(from, aims_[k].closest(from))) continue;
    heap.emplace_back(std::round(aims_[k].distance_from(from) * 1e6), k);
  }
  std::ranges::make_heap(heap, std::greater());
  for (; !heap.empty(); heap.pop_back()) {
    std::ranges::pop_heap(heap, std::greater());
    if (const size_t k = heap.back().second; corners_->open(from, aims_[k].closest(from))) return k;
  }
  return std::nullopt;
}

const Aim* Route::aim(Vec2 from) const {
  if (corners_->walls().all().empty()) {
    return &*std::ranges::min_element(aims_, {}, [&](const Aim& aim) { return aim.distance_from(from); });
  }
  std::optional<size_t> best = best_open(from, aims_.size());
  if (!best) return nullptr;
  while (next_[*best] != *best && norm(aims_[*best].a - from) < kAtNode) best = next_[*best];
  return &aims_[*best];
}

}  // namespace crowdcheck
