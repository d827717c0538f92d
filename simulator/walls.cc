#include "simulator/walls.h"

#include <algorithm>
#include <boost/iterator/function_output_iterator.hpp>
#include <limits>
#include <map>
#include <utility>

#include "simulator/boost_geometry.h"
#include "simulator/caps.h"

namespace crowdcheck {

namespace bgi = boost::geometry::index;

struct Walls::Index {
  using Entry = std::pair<Box, int>;
  using Tree = bgi::rtree<Entry, bgi::quadratic<8>>;

  static Tree pack(std::span<const Box> boxes) {
    std::vector<Entry> entries;
    for (const Box& box : boxes) entries.emplace_back(box, static_cast<int>(entries.size()));
    return {entries.begin(), entries.end()};
  }

  static void append(const Tree& tree, const Box& box, std::vector<int>& out) {
    tree.query(bgi::intersects(box),
               boost::make_function_output_iterator([&](const Entry& entry) { out.push_back(entry.second); }));
  }

  Tree pieces;
  Tree obstacles;
};

namespace {

using Line = std::vector<Vec2>;

// Maps often list a wall segment by segment. Lines that share an end are joined, so that the joint does not act as two
// corners.
std::vector<Line> join_lines(std::span<const Line> lines) {
  std::multimap<std::pair<double, double>, size_t> ends;
  for (size_t k = 0; k < lines.size(); ++k) {
    for (const Vec2 end : {lines[k].front(), lines[k].back()}) ends.insert({{end.x, end.y}, k});
  }
  std::vector<bool> used(lines.size());
  const auto extend = [&](Line& line) {
    while (line.front() != line.back()) {
      const auto [first, last] = ends.equal_range({line.back().x, line.back().y});
      const auto found = std::find_if(first, last, [&](const auto& end) {
        return !used[end.second] && lines[end.second].front() != lines[end.second].back();
      });
      if (found == last) break;
      used[found->second] = true;
      const Line& next = lines[found->second];
      if (next.front() == line.back()) {
        line.insert(line.end(), next.begin() + 1, next.end());
      } else {
        line.insert(line.end(), next.rbegin() + 1, next.rend());
      }
    }
    std::ranges::reverse(line);
  };
  std::vector<Line> joined;
  for (size_t k = 0; k < lines.size(); ++k) {
    if (used[k]) continue;
    used[k] = true;
    Line& line = joined.emplace_back(lines[k]);
    extend(line);
    extend(line);
  }
  return joined;
}

}  // namespace

Walls::Walls(std::span<const Line> lines, std::span<const Shape> obstacles)
    : obstacles_(obstacles.begin(), obstacles.end()) {
  require_few_wall_pieces("the scene", lines, obstacles);
  for (Line& line : join_lines(lines)) add_line(std::move(line));
  std::vector<Box> obstacle_boxes;
  for (const Shape& obstacle : obstacles) {
    obstacle_boxes.push_back(bounds(obstacle));
    if (const auto* circle = std::get_if<Circle>(&obstacle)) {
      pieces_.push_back({circle->centre, circle->centre, circle->radius, {}, true});
    } else {
      Line outline = std::get<Polygon>(obstacle).corners;
      outline.push_back(outline.front());
      add_line(std::move(outline));
    }
  }
  for (const Wall& piece : pieces_) boxes_.push_back(Box::round(piece.a, piece.b).grown(piece.radius));
  index_ = std::make_shared<Index>(Index{Index::pack(boxes_), Index::pack(obstacle_boxes)});
}

void Walls::add_line(Line line) {
  line.erase(std::unique(line.begin(), line.end()), line.end());
  const bool closed = line.size() > 3 && line.front() == line.back();
  Vec2 before = closed ? unit(line.back() - line[line.size() - 2]) : Vec2{};
  for (size_t k = 1; k < line.size(); ++k) {
    pieces_.push_back({line[k - 1], line[k], 0, before, !closed && k + 1 == line.size()});
    before = unit(line[k] - line[k - 1]);
  }
}

void Walls::append_near(const Box& box, std::vector<int>& out) const { Index::append(index_->pieces, box, out); }

const Wall* Walls::closest(Vec2 point) const {
  const Wall* best = nullptr;
  double least = std::numeric_limits<double>::infinity();
  const auto consider = [&](const Wall& piece) {
    if (const double distance = piece.distance(point); distance < least) {
      least = distance;
      best = &piece;
    }
  };
  if (pieces_.size() <= kFew) {
    for (const Wall& piece : pieces_) consider(piece);
    return best;
  }
  // The segment with the closest box gives an upper bound, and any closer segment is within that distance.
  const auto visit =
      boost::make_function_output_iterator([&](const Index::Entry& entry) { consider((*this)[entry.second]); });
  index_->pieces.query(bgi::nearest(point, 1), visit);
  index_->pieces.query(bgi::intersects(Box{point, point}.grown(std::max(least, 0.0))), visit);
  return best;
}

double Walls::clearance(Vec2 point) const {
  const Wall* piece = closest(point);
  return piece != nullptr ? piece->distance(point) : std::numeric_limits<double>::infinity();
}

bool Walls::inside_obstacle(Vec2 point) const {
  if (obstacles_.empty()) return false;
  std::vector<int> near;
  Index::append(index_->obstacles, {point, point}, near);
  return std::ranges::any_of(near, [&](int index) { return contains(obstacles_[static_cast<size_t>(index)], point); });
}

double Walls::total_overlap(const Circle& body) const {
  std::vector<int> near;
  append_near(bounds(body), near);
  double total = 0;
  for (const int index : near) {
    const Wall& piece = (*this)[index];
    if (piece.faces(body.centre)) total += std::max(body.radius - piece.distance(body.centre), 0.0);
  }
  return total;
}

bool Walls::separate(Vec2 p, Vec2 q) const {
  return any_near(Box::round(p, q), [&](size_t index) { return pieces_[index].separates(p, q); });
}

}  // namespace crowdcheck
