#include "simulator/routing/route.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <numbers>

#include "simulator/routing/occlusion_map.h"

namespace crowdcheck {
namespace {

constexpr double kZoneInset = 0.05;            // People head this many metres into a zone, so that they enter it.
constexpr double kZoneCornerMargin = 0.3;      // They keep this far from the zone's corners.
constexpr double kNodeReachedDistance = 0.15;  // This close to a node, they head for the next one.
constexpr int kMaxEdgeSamples = 400;           // The most points that are tested along one edge of a zone.

double signed_area(const std::vector<Vec2>& corners) {
  double sum = 0;
  for (size_t k = 2; k < corners.size(); ++k) sum += cross(corners[k - 1] - corners[0], corners[k] - corners[0]);
  return sum / 2;
}

// VisibilityGraph::is_walkable for many lines that have one end in common. On a large map it uses an OcclusionMap.
class WalkabilityTest {
 public:
  WalkabilityTest(const VisibilityGraph& graph, Vec2 viewpoint, size_t line_count)
      : graph_(&graph), viewpoint_(viewpoint) {
    if (std::min(line_count, graph.walls().all().size()) > OcclusionMap::kBreakEvenCount)
      occlusion_.emplace(graph.walls(), viewpoint);
  }

  [[nodiscard]] bool is_occluded(Vec2 p, Vec2 q) const {
    const WallSegment* wall = occlusion_ ? occlusion_->occluder_toward(p == viewpoint_ ? q : p) : nullptr;
    return wall != nullptr && wall->blocks_line_of_sight(p, q);
  }
  [[nodiscard]] bool is_walkable(Vec2 p, Vec2 q) const { return !is_occluded(p, q) && graph_->is_walkable(p, q); }

 private:
  const VisibilityGraph* graph_;
  Vec2 viewpoint_;
  std::optional<OcclusionMap> occlusion_;
};

}  // namespace

Route::Route(const VisibilityGraph& graph, Vec2 point) : graph_(&graph), waypoints_{{point, point}} {
  find_shortest_paths();
}

Route::Route(const VisibilityGraph& graph, const Shape& zone) : graph_(&graph) {
  if (const auto* circle = std::get_if<Circle>(&zone)) {
    // People head for the centre if they can see it, and otherwise for what they can see of the rim.
    if (graph.walls().has_room(circle->centre, graph.min_clearance())) {
      waypoints_.push_back({circle->centre, circle->centre, -circle->radius});
    }
    constexpr int kSides = 24;
    const Vec2 spoke = std::max(circle->radius - kZoneInset, circle->radius / 2) * graph.axis();
    const auto rim = [&](int k) {
      const double angle = 2 * std::numbers::pi * k / kSides;
      return circle->centre + std::cos(angle) * spoke + std::sin(angle) * left_normal(spoke);
    };
    for (int k = 0; k < kSides; ++k) add_target_edge(rim(k), rim(k + 1));
  } else {
    const std::vector<Vec2>& outline = std::get<Polygon>(zone).corners;
    const double inward = signed_area(outline) > 0 ? 1 : -1;
    Vec2 a = outline.back();
    for (const Vec2 b : outline) {
      const Vec2 along = unit(b - a);
      const Vec2 trim = std::min(kZoneCornerMargin, norm(b - a) / 2) * along;
      Vec2 inset = inward * kZoneInset * left_normal(along);
      for (int halving = 0; halving < 8 && !contains(zone, (a + b) / 2 + inset); ++halving) inset = inset / 2;
      add_target_edge(a + trim + inset, b - trim + inset);
      a = b;
    }
  }
  find_shortest_paths();
}

// Adds as waypoints the parts of an edge on which a body can stand, and points along them for whoever cannot see the
// closest point.
void Route::add_target_edge(Vec2 a, Vec2 b) {
  const Walls& walls = graph_->walls();
  if (walls.all().empty()) {
    waypoints_.push_back({a, b});
    return;
  }
  const int gaps = static_cast<int>(std::clamp(std::ceil(norm(b - a) / 0.1 - 1e-6), 1.0, double{kMaxEdgeSamples}));
  const auto sample = [&](int k) { return a + (static_cast<double>(k) / gaps) * (b - a); };
  const auto fits = [&](int k) { return k <= gaps && walls.has_room(sample(k), graph_->min_clearance()); };
  for (int first = 0; first <= gaps; ++first) {
    if (!fits(first)) continue;
    int last = first;
    while (fits(last + 1) && !walls.is_line_of_sight_blocked(sample(last), sample(last + 1))) ++last;
    waypoints_.push_back({sample(first), sample(last)});
    for (int k = first + std::min(3, (last - first) / 2); k < last; k += 7)
      waypoints_.push_back({sample(k), sample(k)});
    first = last;
  }
}

void Route::find_shortest_paths() {
  const size_t parts = waypoints_.size();
  for (size_t k = 0; k < parts; ++k) successors_.push_back(k);

  struct UnsettledNode {
    Vec2 at;
    double remaining = std::numeric_limits<double>::infinity();
    size_t next = 0;
  };
  std::vector<UnsettledNode> unsettled;
  for (const Vec2 at : graph_->nodes()) {
    const std::optional<size_t> part = best_walkable_waypoint(at, parts);
    unsettled.push_back(part ? UnsettledNode{at, waypoints_[*part].distance_from(at), *part} : UnsettledNode{at});
  }
  while (!unsettled.empty()) {
    const auto closest = std::ranges::min_element(unsettled, {}, &UnsettledNode::remaining);
    const UnsettledNode node = *closest;
    if (std::isinf(node.remaining)) break;
    unsettled.erase(closest);
    waypoints_.push_back({node.at, node.at, node.remaining});
    successors_.push_back(node.next);
    const WalkabilityTest walkability(*graph_, node.at, unsettled.size());
    for (UnsettledNode& other : unsettled) {
      const double remaining = node.remaining + norm(other.at - node.at);
      if (remaining < other.remaining - 1e-9 && walkability.is_walkable(other.at, node.at)) {
        other = {other.at, remaining, waypoints_.size() - 1};
      }
    }
  }
}

// Of the first `count` waypoints, the one that gives the shortest route among those that can be walked to straight.
std::optional<size_t> Route::best_walkable_waypoint(Vec2 from, size_t count) const {
  // Lengths are compared to the micrometre, so that rounding does not decide between equal routes.
  std::vector<std::pair<double, size_t>> heap;
  heap.reserve(count);
  const WalkabilityTest walkability(*graph_, from, count);
  for (size_t k = 0; k < count; ++k) {
    if (walkability.is_occluded(from, waypoints_[k].closest_point(from))) continue;
    heap.emplace_back(std::round(waypoints_[k].distance_from(from) * 1e6), k);
  }
  std::ranges::make_heap(heap, std::greater());
  for (; !heap.empty(); heap.pop_back()) {
    std::ranges::pop_heap(heap, std::greater());
    if (const size_t k = heap.back().second; graph_->is_walkable(from, waypoints_[k].closest_point(from))) return k;
  }
  return std::nullopt;
}

const Waypoint* Route::next_waypoint(Vec2 from) const {
  if (graph_->walls().all().empty()) {
    return &*std::ranges::min_element(waypoints_, {},
                                      [&](const Waypoint& waypoint) { return waypoint.distance_from(from); });
  }
  std::optional<size_t> best = best_walkable_waypoint(from, waypoints_.size());
  if (!best) return nullptr;
  while (successors_[*best] != *best && norm(waypoints_[*best].a - from) < kNodeReachedDistance)
    best = successors_[*best];
  return &waypoints_[*best];
}

}  // namespace crowdcheck
