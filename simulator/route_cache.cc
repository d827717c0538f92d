#include "simulator/route_cache.h"

#include <algorithm>

namespace crowdcheck {
namespace {

constexpr size_t kMostEntries = size_t{1} << 21U;  // Summed over all routes.

}  // namespace

// A body's centre is farther from a wall than from the centre of its cell, so both are on the same side.
RouteCache::Table::Table(const Corners& corners)
    : anchor(corners.walls()[0].a), per_cell(corners.axis() / std::min(0.25, 0.7 * corners.tightest())) {}

Vec2 RouteCache::Table::centre_of(uint64_t cell) const {
  const auto middle = [](uint64_t index) { return static_cast<double>(index & 0xFFFFFFFFU) + 0.5 - kOffset; };
  return anchor + (middle(cell) * per_cell + middle(cell >> 32U) * left_normal(per_cell)) / dot(per_cell, per_cell);
}

const Aim* RouteCache::aim_by_another(const Route& route, bool lasting, Vec2 from) {
  // Without walls there is nothing to anchor a grid to, and every waypoint is in sight.
  if (route.corners().walls().all().empty()) return route.aim(from);
  if (!lasting) {
    const Table table(route.corners());
    return route.aim(table.centre_of(table.cell_of(from)));
  }
  last_route_ = &route;
  last_table_ = &tables_.try_emplace(&route, route.corners()).first->second;
  return aim_in(*last_table_, route, from);
}

const Aim* RouteCache::remember(Table& table, const Route& route, uint64_t cell) {
  if (++table.misses > table.entries.size() / 4 && entries_ + 3 * table.entries.size() <= kMostEntries) {
    std::vector<Entry> known(4 * table.entries.size());
    known.swap(table.entries);
    entries_ += 3 * known.size();
    table.misses = 0;
    for (const Entry& entry : known) {
      if (entry.cell != Entry().cell) table.entry_for(entry.cell) = entry;
    }
  }
  return (table.entry_for(cell) = {cell, route.aim(table.centre_of(cell))}).aim;
}

}  // namespace crowdcheck
