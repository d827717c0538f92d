// Makes the planner's Situation from a scene and the name of one of its people.

#include <fmt/core.h>

#include <algorithm>

#include "planner/planner.h"

namespace crowdcheck::planner {
namespace {

PartyMember member_of(const Person& person) {
  return {person.name, person.at.centre(), person.velocity.centre(), person.radius.centre(), person.group, person.tags};
}

// The destination is the first `via` point that the person is not already near, or else their likeliest goal, or else a
// point far along their heading.
Destination destination_of(const Scene& scene, const Person& person) {
  constexpr double kFarMetres = 100;
  const Vec2 at = person.at.centre();
  for (const RandomVec2& via : person.via) {
    if (norm(via.centre() - at) > 2 * Destination::kReachMetres) return Destination::at(via.centre());
  }
  if (!person.goals.empty()) {
    const Goal& goal = *std::ranges::max_element(person.goals, {}, &Goal::weight);
    return goal.zone ? Destination{scene.zones[*goal.zone].shape} : Destination::at(goal.point.centre());
  }
  const Vec2 heading = unit(person.direction ? person.direction->centre() : person.velocity.centre());
  if (heading == Vec2{}) {
    throw Error(person.where,
                fmt::format("'{}' stands still and has nowhere to go; give them a goal, or use --goal", person.name));
  }
  // The point lies as far along the heading as the way is clear.
  const Walls walls(scene.walls, scene.obstacles);
  double metres = 1;
  while (metres < kFarMetres && !walls.is_line_of_sight_blocked(at, at + (metres + 0.5) * heading)) metres += 0.5;
  while (metres > 0 && !walls.has_room(at + metres * heading, person.radius.centre())) metres -= 0.25;
  return Destination::at(at + metres * heading);
}

}  // namespace

Situation situation_of(const Scene& scene, const std::string& user, const std::optional<Destination>& goal) {
  const auto found = std::ranges::find(scene.people, user, &Person::name);
  if (found == scene.people.end()) {
    std::vector<std::string> names;
    names.reserve(scene.people.size());
    for (const Person& person : scene.people) names.push_back(person.name);
    throw Error(fmt::format("--user: there is no person '{}' in the scene{}", user, did_you_mean(user, names)));
  }
  Situation situation = {{member_of(*found)}, goal ? *goal : destination_of(scene, *found), {}, scene.crowds, {}};
  for (const Person& person : scene.people) {
    if (&person == &*found) continue;
    if (!found->group.empty() && person.group == found->group) {
      situation.party.push_back(member_of(person));
    } else {
      situation.people.push_back(person);
    }
  }
  return situation;
}

}  // namespace crowdcheck::planner
