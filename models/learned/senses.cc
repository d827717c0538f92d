#include "models/learned/senses.h"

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
  constexpr double kCloseMetres = 0.4;
  const Vec2 within = 2 * (offset - centre_of_cell(cell));
  const Vec2 close = 8 * std::exp(-norm(offset) / kCloseMetres) * unit(offset);
  return as_singles<kGeometryChannels>({1, within.x, within.y, velocity.x, velocity.y, close.x, close.y});
}

// This is the second test of coherent filtering: whether two people move in the same direction. Someone who stands is
// coherent with nobody.
bool move_alike(const Figure& a, const Figure& b) {
  constexpr double kStanding = 0.2;
  if (std::min(dot(a.paces[0], a.paces[0]), dot(b.paces[0], b.paces[0])) < kStanding * kStanding) return false;
  const size_t steps = std::min(static_cast<size_t>(std::min(a.known, b.known)), grouping::kCoherentSteps + 1);
  double cosines = 0;
  for (size_t ago = 0; ago < steps; ++ago) cosines += dot(unit(a.paces[ago]), unit(b.paces[ago]));
  return (1 + cosines / static_cast<double>(steps)) / 2 > grouping::kCoherentLink;
}

// Calls `visit` with evenly spaced points of a piece of wall, and the length in metres that each stands for. They
// include all the points within reach of the grid.
template <typename Visit>
void sample_outline(const Wall& piece, Vec2 from, Visit visit) {
  constexpr double kSpacing = 0.2;
  const double length = piece.is_pillar() ? 2 * std::numbers::pi * piece.radius : norm(piece.b - piece.a);
  const double count = std::max(std::ceil(length / kSpacing), 1.0);
  const double apart = length / count;
  if (apart <= 0) return;
  if (piece.is_pillar()) {
    // The points are centred on the side that faces the person, so that they turn with the scene.
    const Vec2 facing = unit(from - piece.a);
    const auto points = static_cast<int>(std::min(count, 4 * kGridReach / kSpacing));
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

std::span<const Neighbour> Senses::neighbours(std::span<const Figure> figures, std::span<const int> who) {
  by_x_.clear();
  neighbours_.clear();
  for (const int index : who) {
    if (const Figure& figure = figures[static_cast<size_t>(index)]; figure.present())
      by_x_.emplace_back(figure.at.x, index);
  }
  std::ranges::sort(by_x_);
  auto first = by_x_.begin();
  for (const auto& [x, self] : by_x_) {
    while (first->first < x - kGridReach) ++first;
    const Figure& own = figures[static_cast<size_t>(self)];
    near_.clear();
    for (auto next = first; next != by_x_.end() && next->first <= x + kGridReach; ++next) {
      const Figure& other = figures[static_cast<size_t>(next->second)];
      const Vec2 now = other.at - own.at;
      if (next->second == self || dot(now, now) > kGridReach * kGridReach) continue;
      const Vec2 before = now - kPaceSeconds * (other.paces[0] - own.paces[0]);
      near_.push_back({next->second, dot(now, now), dot(before, before)});
    }
    pool_round(figures, self);
  }
  return neighbours_;
}

void Senses::pool_round(std::span<const Figure> figures, int self) {
  const Figure& own = figures[static_cast<size_t>(self)];
  for (const Near& one : near_) {
    const Figure& other = figures[static_cast<size_t>(one.other)];
    const Vec2 offset = own.to_own(other.at - own.at);
    const std::optional<int> cell = cell_at(offset);
    if (!cell || (form_.pooling == Pooling::kGroups && move_alike(own, other) && stays_among_nearest(one))) continue;
    if (!surroundings_->walls.all().empty() && surroundings_->walls.separate(own.at, other.at)) continue;
    neighbours_.push_back(
        {self, one.other, *cell, geometry_of(offset, *cell, own.to_own(other.paces[0] - own.paces[0]))});
  }
}

// This is the first test of coherent filtering: whether someone is among the nearest neighbours both now and a pace
// ago.
bool Senses::stays_among_nearest(const Near& one) const {
  if (near_.size() <= grouping::kCoherentNeighbours) return true;
  size_t nearer_now = 0;
  size_t nearer_before = 0;
  for (const Near& other : near_) {
    nearer_now += static_cast<size_t>(other.now < one.now);
    nearer_before += static_cast<size_t>(other.before < one.before);
  }
  return std::max(nearer_now, nearer_before) < grouping::kCoherentNeighbours;
}

std::array<float, kGridCells> Senses::obstacles(const Figure& figure) const {
  std::array<float, kGridCells> cells = {};
  const auto add = [&](Vec2 point, double metres) {
    const Vec2 offset = figure.to_own(point - figure.at);
    if (const std::optional<int> cell = cell_at(offset)) {
      cells[static_cast<size_t>(*cell)] +=
          static_cast<float>(form_.obstacles == Obstacles::kDistance ? metres * norm(offset) : metres);
    }
  };
  const auto add_all = [&](const Walls& outlines) {
    static_cast<void>(outlines.any_near(Box{figure.at, figure.at}.grown(kGridReach), [&](size_t piece) {
      sample_outline(outlines.all()[piece], figure.at, add);
      return false;
    }));
  };
  add_all(surroundings_->walls);
  if (form_.semi_obstacles) add_all(surroundings_->semi);
  return cells;
}

}  // namespace crowdcheck::learned
