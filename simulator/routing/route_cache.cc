#include "simulator/routing/route_cache.h"

#include <algorithm>

namespace crowdcheck {
namespace {

constexpr size_t kMaxCachedWaypoints = size_t{1} << 21U;  // Summed over all routes.

}  // namespace

// A body's centre is farther from a wall than from the centre of its cell, so both are on the same side.
RouteCache::RouteTable::RouteTable(const VisibilityGraph& graph)
    : anchor(graph.walls()[0].a), per_cell(graph.axis() / std::min(0.25, 0.7 * graph.min_clearance())) {}

Vec2 RouteCache::RouteTable::centre_of(uint64_t cell) const {
  const auto middle = [](uint64_t index) { return static_cast<double>(index & 0xFFFFFFFFU) + 0.5 - kCellIndexOffset; };
  return anchor + (middle(cell) * per_cell + middle(cell >> 32U) * left_normal(per_cell)) / dot(per_cell, per_cell);
}

const Waypoint* RouteCache::switch_route_and_look_up(const Route& route, bool is_persistent, Vec2 from) {
  // Without walls there is nothing to anchor a grid to, and every waypoint is in sight.
  if (route.graph().walls().all().empty()) return route.next_waypoint(from);
  if (!is_persistent) {
    const RouteTable table(route.graph());
    return route.next_waypoint(table.centre_of(table.cell_of(from)));
  }
  last_route_ = &route;
  last_table_ = &tables_.try_emplace(&route, route.graph()).first->second;
  return look_up(*last_table_, route, from);
}

const Waypoint* RouteCache::compute_and_store(RouteTable& table, const Route& route, uint64_t cell) {
  if (++table.misses > table.entries.size() / 4 && entry_count_ + 3 * table.entries.size() <= kMaxCachedWaypoints) {
    std::vector<CachedWaypoint> known(4 * table.entries.size());
    known.swap(table.entries);
    entry_count_ += 3 * known.size();
    table.misses = 0;
    for (const CachedWaypoint& entry : known) {
      if (entry.cell != CachedWaypoint().cell) table.entry_for(entry.cell) = entry;
    }
  }
  return (table.entry_for(cell) = {cell, route.next_waypoint(table.centre_of(cell))}).waypoint;
}

}  // namespace crowdcheck
