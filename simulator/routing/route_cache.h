// Caches the next waypoint of each route for the cells of a fine grid, so that steering costs one look-up.
//
// The answer is always the one for the centre of the cell, cached or not, so the cache never changes a run. The grid is
// laid along the scene's own axis, and so rotates with the scene.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "simulator/routing/route.h"

namespace crowdcheck {

class RouteCache {
 public:
  // It points into itself, so it can be moved but not copied.
  RouteCache() = default;
  RouteCache(RouteCache&&) noexcept = default;
  RouteCache& operator=(RouteCache&&) noexcept = default;

  // `is_persistent` says that the route outlives the cache, and so may be cached by its address.
  const Waypoint* next_waypoint(const Route& route, bool is_persistent, Vec2 from) {
    if (&route != last_route_ || !is_persistent) return switch_route_and_look_up(route, is_persistent, from);
    return look_up(*last_table_, route, from);
  }

 private:
  struct CachedWaypoint {
    uint64_t cell = ~uint64_t{0};
    const Waypoint* waypoint = nullptr;
  };

  // A direct-mapped cache of the cells of one route. It grows while misses keep coming.
  struct RouteTable {
    explicit RouteTable(const VisibilityGraph& graph);

    // The row is in the high 32 bits and the column in the low 32, each offset to be positive.
    [[nodiscard]] uint64_t cell_of(Vec2 point) const {
      const Vec2 offset = point - anchor;
      const auto index = [](double cells) {
        return static_cast<uint32_t>(static_cast<int64_t>(cells + kCellIndexOffset));
      };
      return uint64_t{index(cross(per_cell, offset))} << 32U | index(dot(per_cell, offset));
    }
    [[nodiscard]] Vec2 centre_of(uint64_t cell) const;

    // Cells along a row are neighbours in the table, which keeps a walker's look-ups close together.
    CachedWaypoint& entry_for(uint64_t cell) {
      return entries[((cell >> 32U) * 0x9E3779B1U + cell) & (entries.size() - 1)];
    }

    Vec2 anchor;
    Vec2 per_cell;  // A vector along the axis, whose length is one over the side of a cell.
    std::vector<CachedWaypoint> entries = std::vector<CachedWaypoint>(1);
    size_t misses = 0;
  };

  // It includes an odd fraction of a cell, so that people at round coordinates do not stand on the border of two cells.
  static constexpr double kCellIndexOffset = 0x1p31 + 0.3183;

  const Waypoint* look_up(RouteTable& table, const Route& route, Vec2 from) {
    const uint64_t cell = table.cell_of(from);
    const CachedWaypoint& entry = table.entry_for(cell);
    return entry.cell == cell ? entry.waypoint : compute_and_store(table, route, cell);
  }
  const Waypoint* switch_route_and_look_up(const Route& route, bool is_persistent, Vec2 from);
  const Waypoint* compute_and_store(RouteTable& table, const Route& route, uint64_t cell);

  std::unordered_map<const Route*, RouteTable> tables_;
  size_t entry_count_ = 0;
  const Route* last_route_ = nullptr;
  RouteTable* last_table_ = nullptr;
};

}  // namespace crowdcheck
