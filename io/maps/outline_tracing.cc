#include "io/maps/outline_tracing.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "simulator/geometry/boost_adapters.h"

namespace crowdcheck::io {
namespace {

constexpr double kClosedGapMetres = 0.25;
constexpr double kMinRoomSquareMetres = 1;

OccupancyBitmap with_border(const OccupancyBitmap& bitmap, size_t border) {
  OccupancyBitmap wider = {bitmap.columns + 2 * border, bitmap.rows + 2 * border, {}};
  wider.occupied.resize(wider.columns * wider.rows);
  for (size_t row = 0; row < bitmap.rows; ++row) {
    std::copy_n(&bitmap.occupied[row * bitmap.columns], bitmap.columns,
                &wider.occupied[(row + border) * wider.columns + border]);
  }
  return wider;
}

// Gives `value` to every pixel within `reach` rows and columns of one that has it. The border is wider than `reach`, so
// it does not matter that the end of a row runs into the start of the next.
void dilate_value(OccupancyBitmap& bitmap, uint8_t value, size_t reach) {
  for (const size_t stride : {size_t{1}, bitmap.columns}) {
    for (size_t done = 0; done < reach;) {
      const size_t step = std::min(done + 1, reach - done);
      const std::vector<uint8_t> before = bitmap.occupied;
      const size_t by = step * stride;
      for (size_t k = by; k + by < before.size(); ++k) {
        if (before[k - by] == value || before[k + by] == value) bitmap.occupied[k] = value;
      }
      done += step;
    }
  }
}

// Walks along the pixels' edges from the lower left corner of `first`, with the occupied side on the left. So it goes
// anticlockwise round a patch and clockwise round a hole. Pixels that touch at a corner count as joined.
Polygon follow_outline(const OccupancyBitmap& bitmap, size_t first, std::vector<bool>& lower_edge_seen) {
  const size_t columns = bitmap.columns;
  // These are the index steps for east, north, west and south, and the offset of the pixel ahead on the left of each.
  // Unsigned sums wrap round as needed.
  const std::array<size_t, 4> steps = {1, columns, 0 - size_t{1}, 0 - columns};
  const std::array<size_t, 4> on_left = {0, 0 - size_t{1}, 0 - columns - 1, 0 - columns};
  Polygon outline;
  size_t corner = first;
  size_t heading = 0;
  do {
    if (heading == 0) lower_edge_seen[corner] = true;
    corner += steps[heading];
    const size_t before = heading;
    if (const size_t right = (heading + 3) % 4; bitmap.occupied[corner + on_left[right]] != 0) {
      heading = right;
    } else if (bitmap.occupied[corner + on_left[heading]] == 0) {
      heading = (heading + 1) % 4;
    }
    const size_t row = corner / columns;
    if (heading != before) outline.corners.push_back({static_cast<double>(corner % columns), static_cast<double>(row)});
  } while (corner != first || heading != 0);
  return outline;
}

double signed_area(const Polygon& outline) {
  double sum = 0;
  Vec2 before = outline.corners.back();
  for (const Vec2 corner : outline.corners) sum += cross(std::exchange(before, corner), corner);
  return sum / 2;
}

// Returns a closed line, whose last point is its first. It starts at a sharp corner, since simplification always keeps
// the start.
std::vector<Vec2> simplify_outline(std::vector<Vec2> corners, double tolerance) {
  const Vec2 any = corners.front();
  const auto farthest = std::ranges::max_element(corners, {}, [&](Vec2 one) { return norm(one - any); });
  std::rotate(corners.begin(), farthest, corners.end());
  boost::geometry::model::linestring<Vec2> line(corners.begin(), corners.end());
  line.push_back(corners.front());
  boost::geometry::model::linestring<Vec2> simple;
  boost::geometry::simplify(line, simple, tolerance);
  return {simple.begin(), simple.end()};
}

void add_outline(const Polygon& outline, bool solid, double tolerance, FloorMap& map) {
  const Box box = bounds(outline);
  std::vector<Vec2> line = simplify_outline(outline.corners, tolerance);
  if (line.size() < 3 || norm(box.high - box.low) < 4 * tolerance) {
    const Vec2 size = box.high - box.low;
    map.obstacles.emplace_back(Circle{(box.low + box.high) / 2, std::max({size.x / 2, size.y / 2, 1e-3})});
    return;
  }
  Polygon polygon = {{line.begin(), line.end() - 1}};
  if (solid && is_simple(polygon)) {
    map.obstacles.emplace_back(std::move(polygon));
  } else {
    map.walls.push_back(line.size() == 3 ? std::move(polygon.corners) : std::move(line));
  }
}

}  // namespace

FloorMap trace_outlines(const OccupancyBitmap& bitmap, const PixelFrame& frame) {
  constexpr double kMaxDilationPixels = 100;
  const auto reach = static_cast<size_t>(std::min(kClosedGapMetres / 2 / frame.resolution, kMaxDilationPixels));
  const size_t border = 2 * reach + 1;
  OccupancyBitmap closed = with_border(bitmap, border);
  dilate_value(closed, 1, reach);
  dilate_value(closed, 0, reach);

  std::vector<Polygon> patches;
  std::vector<Polygon> rooms;
  std::vector<bool> seen(closed.occupied.size());
  for (size_t pixel = closed.columns; pixel < seen.size(); ++pixel) {
    if (closed.occupied[pixel] == 0 || closed.occupied[pixel - closed.columns] != 0 || seen[pixel]) continue;
    Polygon outline = follow_outline(closed, pixel, seen);
    const double area = signed_area(outline) * frame.resolution * frame.resolution;
    for (Vec2& corner : outline.corners) corner = frame.position_of(corner - static_cast<double>(border) * Vec2{1, 1});
    if (area > 0 || area <= -kMinRoomSquareMetres) (area > 0 ? patches : rooms).push_back(std::move(outline));
  }

  FloorMap map;
  const double tolerance = std::clamp(2 * frame.resolution, 0.03, 0.1);
  for (const Polygon& room : rooms) add_outline(room, false, tolerance, map);
  for (const Polygon& patch : patches) {
    const Shape shape = patch;
    const auto is_inside = [&](const Polygon& room) { return contains(shape, room.corners.front()); };
    add_outline(patch, std::ranges::none_of(rooms, is_inside), tolerance, map);
  }
  return map;
}

}  // namespace crowdcheck::io
