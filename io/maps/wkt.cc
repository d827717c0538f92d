#include "io/maps/wkt.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/text/text.h"
#include "io/files/delimited_text.h"
#include "io/maps/polygon_operations.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::io {
namespace {

// Splits WKT into words, numbers, brackets and commas, in lower case. Comments, quotes and PostGIS's "SRID=...;" are
// skipped.
class WktTokeniser {
 public:
  explicit WktTokeniser(std::string_view text) : text_(text) { take(); }

  [[nodiscard]] const std::string& peek() const { return token_; }  // Empty at the end.
  [[nodiscard]] size_t offset() const { return start_; }

  std::string take() {
    std::string taken = std::move(token_);
    do {
      start_ = std::min(text_.find_first_not_of(" \t\n\";", end_), text_.size());
      const bool is_comment = text_.substr(start_).starts_with('#');
      end_ = std::min(text_.find_first_of(is_comment ? "\n" : " \t\n\";(),", start_), text_.size());
      if (end_ == start_ && end_ < text_.size()) ++end_;
      token_ = lower_case(trim(text_.substr(start_, end_ - start_)));
    } while (token_.starts_with('#') || token_.starts_with("srid=") || (token_.empty() && end_ < text_.size()));
    return taken;
  }

  bool take_if(std::string_view token) { return token_ == token && !take().empty(); }

 private:
  std::string_view text_;
  size_t start_ = 0;
  size_t end_ = 0;
  std::string token_;
};

// Boost's reader supports neither collections nor a third coordinate, accepts NaN, and invents missing coordinates. So
// this class checks the points of each polygon and rewrites them before it calls Boost.
class WktReader {
 public:
  explicit WktReader(const std::shared_ptr<const Source>& source) : source_(source), tokens_(source->text) {}

  std::vector<PolygonWithHoles> read() {
    size_t open_collections = 0;
    while (!tokens_.peek().empty()) {
      if (read_geometry()) {
        ++open_collections;
        continue;
      }
      while (open_collections > 0 && tokens_.take_if(")")) --open_collections;
      tokens_.take_if(",");
    }
    if (open_collections > 0) throw Error(where(), "the text ends before a GEOMETRYCOLLECTION is closed");
    return std::move(areas_);
  }

 private:
  [[nodiscard]] SourcePosition where() const { return {source_, tokens_.offset()}; }

  // Returns true if it only opened a collection.
  bool read_geometry() {
    const SourcePosition start = where();
    const std::string kind = tokens_.take();
    if (kind != "polygon" && kind != "multipolygon" && kind != "geometrycollection") {
      throw Error(start, fmt::format("a walkable area is made of POLYGON, MULTIPOLYGON and GEOMETRYCOLLECTION, not {}",
                                     quote_for_message(kind)));
    }
    coordinates_ = tokens_.take_if("zm") ? 4 : tokens_.take_if("z") || tokens_.take_if("m") ? 3 : 0;
    if (tokens_.take_if("empty")) return false;
    if (!tokens_.take_if("(")) throw Error(where(), "a '(' must follow the kind of geometry");
    if (kind == "geometrycollection") return true;
    std::string wkt = kind + '(';
    for (size_t depth = 1; depth > 0;) {
      const std::string& token = tokens_.peek();
      if (token.empty()) throw Error(start, "the text ends before this geometry is closed");
      const bool wants_point = wkt.ends_with('(') || wkt.ends_with(',');
      if (wants_point && (token == "," || token == ")")) throw Error(where(), "a point is missing here");
      depth = depth + (token == "(" ? 1 : 0) - (token == ")" ? 1 : 0);
      wkt += is_punctuation(token) ? tokens_.take() : read_point();
    }
    std::ranges::move(parse_wkt_polygons(wkt, start), std::back_inserter(areas_));
    return false;
  }

  static bool is_punctuation(const std::string& token) { return token == "(" || token == ")" || token == ","; }

  std::string read_point() {
    const SourcePosition start = where();
    std::vector<double> numbers;
    for (; !tokens_.peek().empty() && !is_punctuation(tokens_.peek()); tokens_.take()) {
      const std::optional<double> number = parse_number(tokens_.peek());
      if (!number || (numbers.size() < 2 && std::abs(*number) > kCoordinateRange.most)) {
        throw Error(where(), fmt::format("a coordinate must be a number within {} m of zero, not {}",
                                         kCoordinateRange.most, quote_for_message(tokens_.peek())));
      }
      numbers.push_back(*number);
    }
    if (coordinates_ == 0) coordinates_ = numbers.size() == 3 ? 3 : 2;
    if (numbers.size() != coordinates_) {
      throw Error(start, fmt::format("this point must have {} coordinates, not {}", coordinates_, numbers.size()));
    }
    return fmt::format("{} {}", numbers[0], numbers[1]);
  }

  std::shared_ptr<const Source> source_;
  WktTokeniser tokens_;
  size_t coordinates_ = 0;  // The number of coordinates in each point of the geometry, or 0 until that is known.
  std::vector<PolygonWithHoles> areas_;
};

std::vector<Vec2> closed_wall(const Polygon& outline) {
  std::vector<Vec2> wall = outline.corners;
  wall.push_back(wall.front());
  return wall;
}

std::string wkt_ring(const Polygon& outline) {
  std::vector<std::string> points;
  for (const Vec2 corner : closed_wall(outline)) points.push_back(fmt::format("{} {}", corner.x, corner.y));
  return fmt::format("({})", fmt::join(points, ", "));
}

}  // namespace

bool looks_like_wkt(const Source& source) {
  constexpr auto kKinds = std::to_array<std::string_view>(
      {"polygon", "multipolygon", "geometrycollection", "linestring", "multilinestring", "point", "multipoint"});
  constexpr auto kFollowingTokens = std::to_array<std::string_view>({"(", "z", "m", "zm", "empty"});
  WktTokeniser tokens(source.text);
  return std::ranges::count(kKinds, tokens.take()) > 0 && std::ranges::count(kFollowingTokens, tokens.peek()) > 0;
}

FloorMap read_wkt_map(const std::shared_ptr<const Source>& source) {
  FloorMap map;
  map.walkable = union_of_areas(WktReader(source).read());
  if (map.walkable.empty()) throw Error(fmt::format("{}: there is no polygon, so nowhere to walk", source->name));
  for (const PolygonWithHoles& area : map.walkable) {
    map.walls.push_back(closed_wall(area.outline));
    for (const Polygon& hole : area.holes) {
      const auto is_island = [&](const PolygonWithHoles& other) {
        return &other != &area &&
               std::ranges::all_of(other.outline.corners, [&](Vec2 corner) { return contains(hole, corner); });
      };
      if (std::ranges::any_of(map.walkable, is_island)) {
        map.walls.push_back(closed_wall(hole));
      } else {
        map.obstacles.emplace_back(hole);
      }
    }
  }
  return map;
}

std::string to_wkt(std::span<const PolygonWithHoles> areas) {
  std::vector<std::string> polygons;
  for (const PolygonWithHoles& area : areas) {
    std::string rings = wkt_ring(area.outline);
    for (const Polygon& hole : area.holes) rings += ", " + wkt_ring(hole);
    polygons.push_back('(' + rings + ')');
  }
  return areas.size() == 1 ? "POLYGON " + polygons.front()
                           : fmt::format("MULTIPOLYGON ({})", fmt::join(polygons, ", "));
}

}  // namespace crowdcheck::io
