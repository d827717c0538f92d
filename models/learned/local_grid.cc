#include "models/learned/local_grid.h"

#include <algorithm>
#include <numbers>
#include <optional>

#include "models/inference/groups/methods.h"

namespace crowdcheck::learned {
namespace {

constexpr double kHalfGrid = kGridSide / 2.0;
constexpr double kGridReach = kHalfGrid * std::numbers::sqrt2;

std::optional<int> cell_at(Vec2 own) {
  if (!(std::abs(own.x) < kHalfGrid && std::abs(own.y) < kHalfGrid)) return std::nullopt;
  const auto index = [](double value) { return std::min(static_cast<int>(value + kHalfGrid), kGridSide - 1); };
  return index(own.x) * kGridSide + index(own.y);
}

Vec2 centre_of_cell(int cell) {
  const int row = cell / kGridSide;
  return {row + 0.5 - kHalfGrid, cell % kGridSide + 0.5 - kHalfGrid};
}

std::array<float, kGeometryChannels> geometry_of(Vec2 offset, int cell, Vec2 velocity) {
  constexpr double kFadeMetres = 0.4;
  const Vec2 within = 2 * (offset - centre_of_cell(cell));
  const Vec2 close = 8 * std::exp(-norm(offset) / kFadeMetres) * unit(offset);
  return to_float_array<kGeometryChannels>({1, within.x, within.y, velocity.x, velocity.y, close.x, close.y});
}

// This is the second test of coherent filtering: whether two people move in the same direction. Someone who stands is
// coherent with nobody.
bool move_coherently(const AgentState& a, const AgentState& b) {
  constexpr double kMinCoherentSpeed = 0.2;
  if (std::min(dot(a.paces[0], a.paces[0]), dot(b.paces[0], b.paces[0])) < kMinCoherentSpeed * kMinCoherentSpeed)
    return false;
  const size_t steps =
      std::min(static_cast<size_t>(std::min(a.pace_count, b.pace_count)), grouping::kCoherentSteps + 1);
  double cosines = 0;
  for (size_t ago = 0; ago < steps; ++ago) cosines += dot(unit(a.paces[ago]), unit(b.paces[ago]));
  return (1 + cosines / static_cast<double>(steps)) / 2 > grouping::kCoherentLinkScore;
}

// Calls `visit` with evenly spaced points of a piece of wall, and the length in metres that each stands for. They
// include all the points within reach of the grid.
template <typename Visit>
void sample_outline(const WallSegment& piece, Vec2 from, Visit visit) {
  constexpr double kSpacingMetres = 0.2;
  const double length = piece.is_pillar() ? 2 * std::numbers::pi * piece.radius : norm(piece.b - piece.a);
  const double count = std::max(std::ceil(length / kSpacingMetres), 1.0);
  const double apart = length / count;
  if (apart <= 0) return;
  if (piece.is_pillar()) {
    // The points are centred on the side that faces the person, so that they turn with the scene.
    const Vec2 facing = unit(from - piece.a);
    const auto points = static_cast<int>(std::min(count, 4 * kGridReach / kSpacingMetres));
    for (int k = 0; k < points; ++k) {
      const double angle = (k - (points - 1) / 2.0) * apart / piece.radius;
      visit(piece.a + piece.radius * (std::cos(angle) * facing + std::sin(angle) * left_normal(facing)), apart);
    }
    return;
  }
  const Vec2 along = (piece.b - piece.a) / length;
  const double foot = dot(from - piece.a, along);
  const auto index = [&](double metres) { return static_cast<int64_t>(std::clamp(metres / apart, 0.0, count - 1)); };
  for (int64_t k = index(foot - kGridReach), last = index(foot + kGridReach); k <= last; ++k) {
    visit(piece.a + (static_cast<double>(k) + 0.5) * apart * along, apart);
  }
}

}  // namespace

std::span<const PooledNeighbour> LocalGrid::neighbours(std::span<const AgentState> agents, std::span<const int> who) {
  by_x_.clear();
  neighbours_.clear();
  for (const int index : who) {
    if (const AgentState& agent = agents[static_cast<size_t>(index)]; agent.present())
      by_x_.emplace_back(agent.at.x, index);
  }
  std::ranges::sort(by_x_);
  auto first = by_x_.begin();
  for (const auto& [x, self] : by_x_) {
    while (first->first < x - kGridReach) ++first;
    const AgentState& own = agents[static_cast<size_t>(self)];
    candidates_.clear();
    for (auto next = first; next != by_x_.end() && next->first <= x + kGridReach; ++next) {
      const AgentState& other = agents[static_cast<size_t>(next->second)];
      const Vec2 now = other.at - own.at;
      if (next->second == self || dot(now, now) > kGridReach * kGridReach) continue;
      const Vec2 before = now - kPaceSeconds * (other.paces[0] - own.paces[0]);
      candidates_.push_back({next->second, dot(now, now), dot(before, before)});
    }
    pool_candidates(agents, self);
  }
  return neighbours_;
}

void LocalGrid::pool_candidates(std::span<const AgentState> agents, int self) {
  const AgentState& own = agents[static_cast<size_t>(self)];
  for (const NeighbourCandidate& one : candidates_) {
    const AgentState& other = agents[static_cast<size_t>(one.other)];
    const Vec2 offset = own.to_local(other.at - own.at);
    const std::optional<int> cell = cell_at(offset);
    if (!cell ||
        (architecture_.pooling == PoolingMode::kGroups && move_coherently(own, other) && stays_among_nearest(one)))
      continue;
    if (!surroundings_->walls.all().empty() && surroundings_->walls.is_line_of_sight_blocked(own.at, other.at))
      continue;
    neighbours_.push_back(
        {self, one.other, *cell, geometry_of(offset, *cell, own.to_local(other.paces[0] - own.paces[0]))});
  }
}

// This is the first test of coherent filtering: whether someone is among the nearest neighbours both now and a pace
// ago.
bool LocalGrid::stays_among_nearest(const NeighbourCandidate& one) const {
  if (candidates_.size() <= grouping::kCoherentNeighbours) return true;
  size_t nearer_now = 0;
  size_t nearer_before = 0;
  for (const NeighbourCandidate& other : candidates_) {
    nearer_now += static_cast<size_t>(other.now < one.now);
    nearer_before += static_cast<size_t>(other.before < one.before);
  }
  return std::max(nearer_now, nearer_before) < grouping::kCoherentNeighbours;
}

std::array<float, kGridCells> LocalGrid::obstacles(const AgentState& agent) const {
  std::array<float, kGridCells> cells = {};
  const auto add = [&](Vec2 point, double metres) {
    const Vec2 offset = agent.to_local(point - agent.at);
    if (const std::optional<int> cell = cell_at(offset)) {
      cells[static_cast<size_t>(*cell)] +=
          static_cast<float>(architecture_.obstacles == ObstacleEncoding::kDistance ? metres * norm(offset) : metres);
    }
  };
  const auto add_all = [&](const Walls& outlines) {
    static_cast<void>(outlines.any_near(Box{agent.at, agent.at}.expanded(kGridReach), [&](size_t piece) {
      sample_outline(outlines.all()[piece], agent.at, add);
      return false;
    }));
  };
  add_all(surroundings_->walls);
  if (architecture_.semi_obstacles) add_all(surroundings_->semi_obstacles);
  return cells;
}

}  // namespace crowdcheck::learned
