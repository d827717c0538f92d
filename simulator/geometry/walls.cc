#include "simulator/geometry/walls.h"

#include <algorithm>
#include <boost/iterator/function_output_iterator.hpp>
#include <limits>
#include <map>
#include <utility>

#include "simulator/geometry/boost_adapters.h"
#include "simulator/geometry/size_limits.h"

namespace crowdcheck {

namespace bgi = boost::geometry::index;

struct Walls::SpatialIndex {
  using IndexedBox = std::pair<Box, int>;
  using RTree = bgi::rtree<IndexedBox, bgi::quadratic<8>>;

  static RTree pack(std::span<const Box> boxes) {
    std::vector<IndexedBox> entries;
    for (const Box& box : boxes) entries.emplace_back(box, static_cast<int>(entries.size()));
    return {entries.begin(), entries.end()};
  }

  static void append(const RTree& tree, const Box& box, std::vector<int>& out) {
    tree.query(bgi::intersects(box),
               boost::make_function_output_iterator([&](const IndexedBox& entry) { out.push_back(entry.second); }));
  }

  RTree segments;
  RTree obstacles;
};

namespace {

using WallPolyline = std::vector<Vec2>;

// Maps often list a wall segment by segment. Lines that share an end are joined, so that the joint does not act as two
// corners.
std::vector<WallPolyline> join_polylines(std::span<const WallPolyline> lines) {
  std::multimap<std::pair<double, double>, size_t> ends;
  for (size_t k = 0; k < lines.size(); ++k) {
    for (const Vec2 end : {lines[k].front(), lines[k].back()}) ends.insert({{end.x, end.y}, k});
  }
  std::vector<bool> used(lines.size());
  const auto extend = [&](WallPolyline& line) {
    while (line.front() != line.back()) {
      const auto [first, last] = ends.equal_range({line.back().x, line.back().y});
      const auto found = std::find_if(first, last, [&](const auto& end) {
        return !used[end.second] && lines[end.second].front() != lines[end.second].back();
      });
      if (found == last) break;
      used[found->second] = true;
      const WallPolyline& next = lines[found->second];
      if (next.front() == line.back()) {
        line.insert(line.end(), next.begin() + 1, next.end());
      } else {
        line.insert(line.end(), next.rbegin() + 1, next.rend());
      }
    }
    std::ranges::reverse(line);
  };
  std::vector<WallPolyline> joined;
  for (size_t k = 0; k < lines.size(); ++k) {
    if (used[k]) continue;
    used[k] = true;
    WallPolyline& line = joined.emplace_back(lines[k]);
    extend(line);
    extend(line);
  }
  return joined;
}

}  // namespace

Walls::Walls(std::span<const WallPolyline> lines, std::span<const Shape> obstacles)
    : obstacles_(obstacles.begin(), obstacles.end()) {
  check_wall_segment_limit("the scene", lines, obstacles);
  for (WallPolyline& line : join_polylines(lines)) add_polyline(std::move(line));
  std::vector<Box> obstacle_boxes;
  for (const Shape& obstacle : obstacles) {
    obstacle_boxes.push_back(bounds(obstacle));
    if (const auto* circle = std::get_if<Circle>(&obstacle)) {
      segments_.push_back({circle->centre, circle->centre, circle->radius, {}, true});
    } else {
      WallPolyline outline = std::get<Polygon>(obstacle).corners;
      outline.push_back(outline.front());
      add_polyline(std::move(outline));
    }
  }
  for (const WallSegment& segment : segments_)
    boxes_.push_back(Box::around(segment.a, segment.b).expanded(segment.radius));
  index_ = std::make_shared<SpatialIndex>(SpatialIndex{SpatialIndex::pack(boxes_), SpatialIndex::pack(obstacle_boxes)});
}

void Walls::add_polyline(WallPolyline line) {
  line.erase(std::unique(line.begin(), line.end()), line.end());
  const bool closed = line.size() > 3 && line.front() == line.back();
  Vec2 before = closed ? unit(line.back() - line[line.size() - 2]) : Vec2{};
  for (size_t k = 1; k < line.size(); ++k) {
    segments_.push_back({line[k - 1], line[k], 0, before, !closed && k + 1 == line.size()});
    before = unit(line[k] - line[k - 1]);
  }
}

void Walls::append_near(const Box& box, std::vector<int>& out) const {
  SpatialIndex::append(index_->segments, box, out);
}

const WallSegment* Walls::closest_segment(Vec2 point) const {
  const WallSegment* best = nullptr;
  double least = std::numeric_limits<double>::infinity();
  const auto consider = [&](const WallSegment& segment) {
    if (const double distance = segment.distance(point); distance < least) {
      least = distance;
      best = &segment;
    }
  };
  if (segments_.size() <= kLinearSearchLimit) {
    for (const WallSegment& segment : segments_) consider(segment);
    return best;
  }
  // The segment with the closest box gives an upper bound, and any closer segment is within that distance.
  const auto visit = boost::make_function_output_iterator(
      [&](const SpatialIndex::IndexedBox& entry) { consider((*this)[entry.second]); });
  index_->segments.query(bgi::nearest(point, 1), visit);
  index_->segments.query(bgi::intersects(Box{point, point}.expanded(std::max(least, 0.0))), visit);
  return best;
}

double Walls::clearance(Vec2 point) const {
  const WallSegment* segment = closest_segment(point);
  return segment != nullptr ? segment->distance(point) : std::numeric_limits<double>::infinity();
}

bool Walls::inside_obstacle(Vec2 point) const {
  if (obstacles_.empty()) return false;
  std::vector<int> near;
  SpatialIndex::append(index_->obstacles, {point, point}, near);
  return std::ranges::any_of(near, [&](int index) { return contains(obstacles_[static_cast<size_t>(index)], point); });
}

double Walls::total_overlap(const Circle& body) const {
  std::vector<int> near;
  append_near(bounds(body), near);
  double total = 0;
  for (const int index : near) {
    const WallSegment& segment = (*this)[index];
    if (segment.faces(body.centre)) total += std::max(body.radius - segment.distance(body.centre), 0.0);
  }
  return total;
}

bool Walls::is_line_of_sight_blocked(Vec2 p, Vec2 q) const {
  return any_near(Box::around(p, q), [&](size_t index) { return segments_[index].blocks_line_of_sight(p, q); });
}

}  // namespace crowdcheck
