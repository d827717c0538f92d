#include "simulator/population/placement.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

namespace crowdcheck {
namespace {

// These extra metres keep bodies apart after their centres are rounded to single precision.
constexpr double kPlacementMargin = 2e-4;

}  // namespace

Vec2 random_point_in(const Box& box, RandomStream& random) {
  return {random.uniform(box.low.x, box.high.x), random.uniform(box.low.y, box.high.y)};
}

void BodyHashGrid::reset(size_t count, double largest_radius) {
  per_cell_ = 1 / (4 * largest_radius + 2 * kPlacementMargin);
  bodies_.clear();
  next_.clear();
  bucket_heads_.assign(std::bit_ceil(2 * count + 16), -1);
}

size_t BodyHashGrid::bucket(double column, double row) const {
  const auto whole = [](double value) { return static_cast<uint64_t>(static_cast<int64_t>(std::floor(value))); };
  return (whole(column) + whole(row) * 0x9E3779B1U) & (bucket_heads_.size() - 1);
}

void BodyHashGrid::add(const Circle& body) {
  int& first = bucket_heads_[bucket(body.centre.x * per_cell_, body.centre.y * per_cell_)];
  next_.push_back(first);
  first = static_cast<int>(bodies_.size());
  bodies_.push_back(body);
}

void BodyHashGrid::truncate(size_t count) {
  for (; bodies_.size() > count; bodies_.pop_back(), next_.pop_back()) {
    bucket_heads_[bucket(bodies_.back().centre.x * per_cell_, bodies_.back().centre.y * per_cell_)] = next_.back();
  }
}

// A cell is two of the largest bodies wide, so all that could touch this one are in the four closest cells.
bool BodyHashGrid::is_free(const Circle& body) const {
  const Vec2 cell = per_cell_ * body.centre;
  for (const double column : {cell.x - 0.5, cell.x + 0.5}) {
    for (const double row : {cell.y - 0.5, cell.y + 0.5}) {
      for (int k = bucket_heads_[bucket(column, row)]; k >= 0; k = next_[static_cast<size_t>(k)]) {
        const Circle& other = bodies_[static_cast<size_t>(k)];
        const Vec2 offset = other.centre - body.centre;
        const double apart = other.radius + body.radius + kPlacementMargin;
        if (dot(offset, offset) < apart * apart) return false;
      }
    }
  }
  return true;
}

CrowdPlacer::CrowdPlacer(const PreparedSite& site, const Role& role, BodyHashGrid& placed_bodies)
    : site_(site),
      role_(role),
      zone_(site.scene().zones[role.crowd->zone].shape),
      bounds_(bounds(zone_)),
      placed_bodies_(placed_bodies) {}

bool CrowdPlacer::is_valid_position(const Circle& body) const {
  if (!contains(zone_, body.centre) || !placed_bodies_.is_free(body)) return false;
  if (!site_.walls().has_room(body.centre, body.radius + kPlacementMargin)) return false;
  return !role_.has_unreachable_part || std::ranges::all_of(role_.itineraries, [&](const auto& itinerary) {
    return !itinerary || site_.can_walk(*itinerary, body.centre);
  });
}

std::optional<Vec2> CrowdPlacer::position_beside(const Circle& companion, double radius, RandomStream& random) const {
  for (int attempt = 0; attempt < 40; ++attempt) {
    const double distance = companion.radius + radius + random.uniform(0.2, 0.4 + 0.03 * attempt);
    const Vec2 spot = companion.centre + distance * unit(random.normal2());
    if (is_valid_position({spot, radius}) && !site_.walls().is_line_of_sight_blocked(companion.centre, spot))
      return spot;
  }
  return std::nullopt;
}

bool CrowdPlacer::place_at_random(std::span<Circle> bodies, std::span<const char> beside, int attempts,
                                  RandomStream& random) {
  const size_t before = placed_bodies_.size();
  for (size_t k = 0; k < bodies.size(); ++k) {
    std::optional<Vec2> spot = beside[k] != 0 ? position_beside(bodies[k - 1], bodies[k].radius, random) : std::nullopt;
    for (int attempt = 0; !spot && attempt < attempts; ++attempt) {
      if (const Vec2 trial = random_point_in(bounds_, random); is_valid_position({trial, bodies[k].radius}))
        spot = trial;
    }
    if (!spot) {
      placed_bodies_.truncate(before);
      return false;
    }
    bodies[k].centre = *spot;
    placed_bodies_.add(bodies[k]);
  }
  return true;
}

// Rows run alternately left and right, so that consecutive positions are neighbours.
std::vector<Vec2> CrowdPlacer::lattice_positions(double radius, Vec2 shift) const {
  constexpr double kMaxLatticePositions = 4e6;
  const Vec2 pitch = (2 * radius + 2 * kPlacementMargin) * Vec2{1, std::numbers::sqrt3 / 2};
  const Vec2 size = bounds_.high - bounds_.low;
  const double columns = std::floor(size.x / pitch.x) + 2;
  const double rows = std::floor(size.y / pitch.y) + 1;
  std::vector<Vec2> positions;
  for (int row = 0; row < rows && rows * columns < kMaxLatticePositions; ++row) {
    for (int k = 0; k < columns; ++k) {
      const double column = row % 2 == 0 ? k : columns - k - 1.5;
      const Vec2 position = bounds_.low + Vec2{(column + shift.x) * pitch.x, (row + shift.y) * pitch.y};
      if (is_valid_position({position, radius})) positions.push_back(position);
    }
  }
  return positions;
}

bool CrowdPlacer::place_on_lattice(std::span<Circle> bodies, double radius, Vec2 shift, RandomStream& random) {
  const std::vector<Vec2> positions = lattice_positions(radius, shift);
  if (positions.size() < bodies.size()) return false;
  size_t placed = 0;
  for (size_t k = 0; placed < bodies.size(); ++k) {
    if (random.uniform() * static_cast<double>(positions.size() - k) > static_cast<double>(bodies.size() - placed))
      continue;
    bodies[placed].centre = positions[k];
    placed_bodies_.add(bodies[placed++]);
  }
  return true;
}

}  // namespace crowdcheck
