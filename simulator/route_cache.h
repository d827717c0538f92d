// Caches the next waypoint of each route for the cells of a fine grid, so that steering costs one look-up.
//
// The answer is always the one for the centre of the cell, cached or not, so the cache never changes a run. The grid is
// laid along the scene's own axis, and so rotates with the scene.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "simulator/route.h"

namespace crowdcheck {

class RouteCache {
 public:
  // It points into itself, so it can be moved but not copied.
  RouteCache() = default;
  RouteCache(RouteCache&&) noexcept = default;
  RouteCache& operator=(RouteCache&&) noexcept = default;

  // `is_persistent` says that the route outlives the cache, and so may be cached by its address.
  const Aim* aim(const Route& route, bool lasting, Vec2 from) {
    if (&route != last_route_ || !lasting) return aim_by_another(route, lasting, from);
    return aim_in(*last_table_, route, from);
  }

 private:
  struct Entry {
    uint64_t cell = ~uint64_t{0};
    const Aim* aim = nullptr;
  };

  // A direct-mapped cache of the cells of one route. It grows while misses keep coming.
  struct Table {
    explicit Table(const Corners& corners);

    // The row is in the high 32 bits and the column in the low 32, each offset to be positive.
    [[nodiscard]] uint64_t cell_of(Vec2 point) const {
      const Vec2 offset = point - anchor;
      const auto index = [](double cells) { return static_cast<uint32_t>(static_cast<int64_t>(cells + kOffset)); };
      return uint64_t{index(cross(per_cell, offset))} << 32U | index(dot(per_cell, offset));
    }
    [[nodiscard]] Vec2 centre_of(uint64_t cell) const;

    // Cells along a row are neighbours in the table, which keeps a walker's look-ups close together.
    Entry& entry_for(uint64_t cell) { return entries[((cell >> 32U) * 0x9E3779B1U + cell) & (entries.size() - 1)]; }

    Vec2 anchor;
    Vec2 per_cell;  // A vector along the axis, whose length is one over the side of a cell.
    std::vector<Entry> entries = std::vector<Entry>(1);
    size_t misses = 0;
  };

  // It includes an odd fraction of a cell, so that people at round coordinates do not stand on the border of two cells.
  static constexpr double kOffset = 0x1p31 + 0.3183;

  const Aim* aim_in(Table& table, const Route& route, Vec2 from) {
    const uint64_t cell = table.cell_of(from);
    const Entry& entry = table.entry_for(cell);
    return entry.cell == cell ? entry.aim : remember(table, route, cell);
  }
  const Aim* aim_by_another(const Route& route, bool lasting, Vec2 from);
  const Aim* remember(Table& table, const Route& route, uint64_t cell);

  std::unordered_map<const Route*, Table> tables_;
  size_t entries_ = 0;
  const Route* last_route_ = nullptr;
  Table* last_table_ = nullptr;
};

}  // namespace crowdcheck
