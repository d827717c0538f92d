// Small scenes for tests and benchmarks, built in code.
#pragma once

#include <string>

#include "simulator/scene/scene.h"

namespace crowdcheck {

inline Person standing(std::string name, Vec2 at) {
  Person person;
  person.name = std::move(name);
  person.at = RandomVec2::fixed(at);
  return person;
}

// A person who already has this velocity, and keeps to it.
inline Person walking(std::string name, Vec2 at, Vec2 velocity) {
  Person person = standing(std::move(name), at);
  person.velocity = RandomVec2::fixed(velocity);
  return person;
}

inline Person heading_for(std::string name, Vec2 at, Vec2 goal, double speed = 1.2) {
  Person person = standing(std::move(name), at);
  person.goals = {{std::nullopt, RandomVec2::fixed(goal), 1}};
  person.speed = Distribution::fixed(speed);
  return person;
}

inline Crowd crowd_of(std::string name, int count, size_t zone, std::optional<size_t> goal = std::nullopt) {
  Crowd crowd;
  crowd.name = std::move(name);
  crowd.count = count;
  crowd.zone = zone;
  crowd.leaves = true;
  if (goal) crowd.goals = {{goal, {}, 1}};
  return crowd;
}

inline Scene noiseless_scene(std::vector<Person> people) {
  Scene scene;
  scene.people = std::move(people);
  scene.parameters.noise.turn_off();
  return scene;
}

// A room whose door, 1 m wide, leads past a pillar and a kiosk to the zone `out`. It has named people, a crowd, groups,
// and random bodies and starting times.
inline Scene busy_room(int count) {
  Scene scene;
  scene.walls = {{{6, 3.5}, {6, 6}, {0, 6}, {0, 0}, {6, 0}, {6, 2.5}}};
  scene.obstacles = {Circle{{4.2, 3.2}, 0.3}, rectangle({7.5, 2.6}, {8.2, 3.6})};
  scene.zones = {{"hall", rectangle({0, 0}, {3.5, 6}), {}}, {"out", rectangle({9, 1}, {11, 5}), {}}};
  scene.people = {heading_for("ann", {9, 6}, {2, 5}, 0.9), heading_for("bob", {9.7, 6}, {2, 4})};
  for (Person& person : scene.people) person.group = "couple";
  scene.crowds = {crowd_of("leavers", count, 0, 1)};
  scene.crowds[0].group_sizes = {{1, 0.5}, {2, 0.3}, {3, 0.2}};
  scene.crowds[0].radius = Distribution::uniform(0.18, 0.24);
  scene.crowds[0].mass = Distribution::normal(75, 10);
  scene.crowds[0].start = Distribution::uniform(0, 1);
  return scene;
}

}  // namespace crowdcheck
