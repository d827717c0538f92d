#include "simulator/scene/site_validation.h"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "simulator/population/placement.h"

namespace crowdcheck {
namespace {

// Pushing away from the closest wall keeps a person on the side on which they were seen. Where that leads nowhere,
// as inside an obstacle or a narrow gap, the closest free spot on widening rings is taken.
std::optional<Vec2> closest_free_position(const Walls& walls, Vec2 seen, double radius) {
  constexpr double kRoundingMargin = 1e-3;
  Vec2 at = seen;
  for (int push = 0; push < 8 && !walls.inside_obstacle(at); ++push) {
    const WallSegment& wall = *walls.closest_segment(at);
    at += (radius + kRoundingMargin - wall.distance(at)) * unit(at - wall.closest_point(at));
    if (walls.has_room(at, radius) && !walls.is_line_of_sight_blocked(seen, at)) return at;
  }
  constexpr int kSpokes = 64;
  for (int ring = 0; ring < 150; ++ring) {
    for (int spoke = 0; spoke < kSpokes; ++spoke) {
      const double angle = 2 * std::numbers::pi * spoke / kSpokes;
      at = seen + 0.02 * std::pow(1.06, ring) * Vec2{std::cos(angle), std::sin(angle)};
      if (walls.has_room(at, radius + kRoundingMargin)) return at;
    }
  }
  return std::nullopt;
}

// Random positions in a crowd's zone at which one of its people could be placed.
std::vector<Vec2> sample_free_positions(const PreparedSite& site, const Crowd& crowd) {
  constexpr size_t kWanted = 200;
  const Shape& zone = site.scene().zones[crowd.zone].shape;
  RandomStream random({}, 0);
  std::vector<Vec2> spots;
  for (int attempt = 0; attempt < 20000 && spots.size() < kWanted; ++attempt) {
    const Vec2 spot = random_point_in(bounds(zone), random);
    if (contains(zone, spot) && site.walls().has_room(spot, crowd.radius.centre())) spots.push_back(spot);
  }
  return spots;
}

std::string describe_goal(const PreparedSite& site, const PersonTraits& traits, const Goal& goal) {
  const Vec2 point = goal.point.centre() + site.origin();
  return (goal.zone ? fmt::format("zone '{}'", site.scene().zones[*goal.zone].name)
                    : fmt::format("the goal [{}, {}]", point.x, point.y)) +
         (traits.via.empty() ? "" : " by the 'via' points");
}

void check_points_outside_obstacles(const PreparedSite& site, const Role& role, const Goal& goal) {
  itinerary_points(*role.traits, goal, [&](const RandomVec2& point) {
    const Vec2 at = point.centre();
    if (point.is_fixed() && site.walls().inside_obstacle(at) && site.walls().clearance(at) != 0) {
      throw Error(role.traits->where, fmt::format("{} cannot reach [{}, {}], which is inside an obstacle",
                                                  describe_role(role), at.x + site.origin().x, at.y + site.origin().y));
    }
    return at;
  });
}

// A group that could never enter would hold up all who arrive after it. The scene would stay empty, and so seem safe.
void check_largest_group_fits(const PreparedSite& site, const Role& role) {
  const Crowd& crowd = *role.crowd;
  size_t largest = 1;
  for (const GroupSize& choice : crowd.group_sizes) {
    if (choice.weight > 0 && crowd.rate > 0) largest = std::max(largest, static_cast<size_t>(choice.size));
  }
  std::vector<Circle> bodies(largest, {{}, crowd.radius.centre()});
  std::vector<char> beside(largest, 1);
  beside.front() = 0;
  BodyHashGrid placed_bodies;
  placed_bodies.reset(largest, crowd.radius.centre());
  RandomStream random({}, 0);
  for (int attempt = 0; attempt < 20; ++attempt) {
    if (CrowdPlacer(site, role, placed_bodies).place_at_random(bodies, beside, 500, random)) return;
  }
  throw Error(crowd.where,
              fmt::format("{} does not fit in zone '{}': there is no room for {}", describe_role(role),
                          site.scene().zones[crowd.zone].name,
                          largest > 1 ? fmt::format("a group of {}", largest) : "anyone clear of the walls"));
}

}  // namespace

void validate_start_position(Person& person, const Walls& walls, Warnings& warnings) {
  const Vec2 at = person.at.centre();
  const double radius = person.radius.centre();
  if (!person.at.is_fixed() || walls.has_room(at, radius)) return;
  if (const auto moved = person.observed ? closest_free_position(walls, at, radius) : std::nullopt) {
    person.at = RandomVec2::fixed(*moved);
    warnings.push_back(
        fmt::format("observed person '{}' overlaps a wall or obstacle and was moved {:.2f} m, clear of it", person.name,
                    norm(*moved - at)));
  } else if (walls.inside_obstacle(at)) {
    throw Error(person.where, fmt::format("person '{}' is placed inside an obstacle", person.name));
  } else if (walls.clearance(at) < kMinWallClearance) {
    throw Error(person.where, fmt::format("person '{}' is placed on a wall; move them to one side", person.name));
  }
}

bool validate_role(const PreparedSite& site, const Role& role, Warnings& warnings) {
  const PersonTraits& traits = *role.traits;
  for (const Goal& goal : traits.goals) check_points_outside_obstacles(site, role, goal);
  if (role.person != nullptr && !role.person->at.is_fixed()) return true;  // Each draw is checked instead.
  if (role.crowd != nullptr) check_largest_group_fits(site, role);
  std::vector<Vec2> spots =
      role.crowd != nullptr ? sample_free_positions(site, *role.crowd) : std::vector{role.person->at.centre()};
  const size_t tried = spots.size();
  for (size_t k = 0; k < traits.goals.size() && tried > 0; ++k) {
    if (!role.itineraries[k]) continue;
    std::erase_if(spots, [&](Vec2 spot) { return !site.can_walk(*role.itineraries[k], spot); });
    if (spots.empty()) {
      throw Error(traits.where,
                  fmt::format("{} cannot reach {}: no way round the walls is wide enough for a body of radius {:.3g} m",
                              describe_role(role), describe_goal(site, traits, traits.goals[k]),
                              traits.radius.practical_maximum()));
    }
  }
  if (spots.size() == tried) return true;
  warnings.push_back(
      fmt::format("about {:.0f}% of zone '{}' is walled off from the goal of {}; nobody is placed there",
                  std::ceil(100 - 100.0 * static_cast<double>(spots.size()) / static_cast<double>(tried)),
                  site.scene().zones[role.crowd->zone].name, describe_role(role)));
  return false;
}

}  // namespace crowdcheck
