#include "simulator/route_cache.h"

#include <algorithm>
#include <cmath>

namespace crowdcheck {
namespace {

constexpr size_t kFewestEntries = size_t{1} << 12U;
constexpr size_t kMostEntries = size_t{1} << 20U;

// An odd fraction of a cell, so that people placed at round coordinates do not stand on the border of two.
constexpr double kGridShift = 0.3183;

// Without walls there is nothing to anchor a grid to, and few aims to choose from.
bool is_open_ground(const Route& route) { return route.corners().walls().all().empty(); }

}  // namespace

const Aim* RouteCache::aim(const Route& route, bool lasting, Vec2 from) {
  if (is_open_ground(route)) return route.aim(from);
  const Corners& corners = route.corners();
  // A body's centre is farther from a wall than from the centre of its cell, so both are on the same side.
  const double cell = std::min(0.25, 0.7 * corners.tightest());
  const Vec2 anchor = corners.walls()[0].a;
  const Vec2 axis = corners.axis();
  const Vec2 offset = (1 / cell) * (from - anchor);
  const auto column = static_cast<int64_t>(std::floor(dot(axis, offset) + kGridShift));
  const auto row = static_cast<int64_t>(std::floor(cross(axis, offset) + kGridShift));
  const auto work_out = [&] {
    const auto middle = [&](int64_t index) { return (static_cast<double>(index) + 0.5 - kGridShift) * cell; };
    return route.aim(anchor + middle(column) * axis + middle(row) * left_normal(axis));
  };
  if (!lasting) return work_out();

  if (misses_ >= entries_.size() / 2 && entries_.size() < kMostEntries) {
    entries_.assign(std::max(kFewestEntries, 4 * entries_.size()), {});
    misses_ = 0;
  }
  // Cells along a row are neighbours in the table, which keeps a walker's look-ups close together.
  const uint64_t start =
      (reinterpret_cast<uintptr_t>(&route) + static_cast<uint64_t>(row) * 0x632BE5ABU) * 0x9E3779B97F4A7C15U;
  Entry& entry = entries_[((start >> 40U) + static_cast<uint64_t>(column)) & (entries_.size() - 1)];
  if (entry.route != &route || entry.column != column || entry.row != row) {
    entry = {&route, work_out(), column, row};
    ++misses_;
  }
  return entry.aim;
}

}  // namespace crowdcheck
