#include "simulator/site.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "simulator/site_checks.h"

namespace crowdcheck {
namespace {

constexpr double kGoalReach = 0.3;
constexpr double kViaReach = 0.5;

// An identity has 29 bits. The high ones hold the crowd's number, if any, and the low ones the person's.
constexpr uint32_t kBitsForMembers = 18;
constexpr size_t kMostCrowds = 2000;
static_assert(kMostPeople < (1U << kBitsForMembers));

// A direction that rotates with the scene.
Vec2 axis_of(const Scene& scene, const Walls& walls) {
  Vec2 axis;
  if (!walls.all().empty()) axis = unit((walls[0].is_pillar() ? first_position(scene) : walls[0].b) - walls[0].a);
  return axis == Vec2{} ? Vec2{1, 0} : axis;
}

}  // namespace

Site::Site(const Scene& scene, Warnings& warnings)
    : origin_(origin_of(scene)), scene_(relative_to(scene, origin_)), walls_(scene_.walls, scene_.obstacles) {
  for (Person& person : scene_.people) settle_person(person, walls_, warnings);
  // Companions share the draw of a goal, so it must not matter in which order each lists the choices.
  for (Person& person : scene_.people) std::ranges::stable_sort(person.goals, {}, &Goal::zone);
  for (Crowd& crowd : scene_.crowds) std::ranges::stable_sort(crowd.goals, {}, &Goal::zone);
  add_roles();
  for (Role& role : roles_) plan_routes(role);
  for (Role& role : roles_) role.partly_cut_off = !check_role(*this, role, warnings);
}

void Site::add_roles() {
  if (scene_.crowds.size() > kMostCrowds) {
    throw Error(scene_.crowds[kMostCrowds].where, fmt::format("a scene may have at most {} crowds", kMostCrowds));
  }
  if (scene_.people.size() > size_t{kMostPeople}) {
    throw Error(fmt::format("a scene may have at most {} people", kMostPeople));
  }
  std::map<std::string, uint32_t> groups;
  const auto add = [&](const Traits& traits, size_t identity) -> Role& {
    Role& role = roles_.emplace_back();
    role.traits = &traits;
    role.first_identity = static_cast<uint32_t>(identity);
    if (!traits.group.empty()) role.group = groups.try_emplace(traits.group, role.first_identity).first->second;
    return role;
  };
  for (const Person& person : scene_.people) add(person, roles_.size()).person = &person;
  size_t number = 0;
  for (const Crowd& crowd : scene_.crowds) add(crowd, ++number << kBitsForMembers).crowd = &crowd;
}

void Site::plan_routes(Role& role) {
  const Traits& traits = *role.traits;
  if (traits.goals.empty()) return;
  const long centimetres = std::lround(std::ceil(traits.radius.high() * 100 - 1e-6));
  role.corners =
      &corners_.try_emplace(centimetres, walls_, static_cast<double>(centimetres) / 100, axis_of(scene_, walls_))
           .first->second;
  for (const Goal& goal : traits.goals) {
    bool fixed = true;
    const std::vector<Vec2> points = itinerary_points(traits, goal, [&](const RandomVec2& point) {
      fixed = fixed && point.is_fixed();
      return point.centre();
    });
    auto itinerary = std::make_shared<Itinerary>(itinerary_through(role, goal, points));
    for (const Leg& leg : itinerary->legs) routes_[{role.corners, leg.zone, leg.point.x, leg.point.y}] = leg.route;
    itinerary->lasting = true;
    role.itineraries.push_back(fixed ? itinerary : nullptr);
  }
}

Itinerary Site::itinerary_through(const Role& role, const Goal& goal, const std::vector<Vec2>& points) const {
  Itinerary itinerary = {.legs = {}, .lasting = false};
  for (const Vec2 point : points) itinerary.legs.push_back({nullptr, std::nullopt, point, kViaReach});
  if (goal.zone) {
    itinerary.legs.push_back({nullptr, goal.zone, {}, 0});
  } else {
    itinerary.legs.back().reach = kGoalReach;
  }
  for (Leg& leg : itinerary.legs) {
    const auto known = routes_.find({role.corners, leg.zone, leg.point.x, leg.point.y});
    if (known != routes_.end()) {
      leg.route = known->second;
    } else if (leg.zone) {
      leg.route = std::make_shared<Route>(*role.corners, scene_.zones[*leg.zone].shape);
    } else {
      leg.route = std::make_shared<Route>(*role.corners, leg.point);
    }
  }
  return itinerary;
}

bool Site::can_walk(const Itinerary& itinerary, Vec2 from) const {
  for (const Leg& leg : itinerary.legs) {
    const bool there = leg.zone && contains(scene_.zones[*leg.zone].shape, from);
    if (!there && leg.route->aim(from) == nullptr) return false;
    from = leg.point;
  }
  return true;
}

std::string title_of(const Role& role) {
  return fmt::format("{} '{}'", role.crowd != nullptr ? "crowd" : "person", role.traits->name);
}

}  // namespace crowdcheck
