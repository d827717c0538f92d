#include "simulator/scene/origin.h"

#include <cmath>

namespace crowdcheck {
namespace {

void shift(Distribution& number, double by) {
  number.a += by;
  if (number.kind == Distribution::Kind::kUniform) number.b += by;
}

void shift(RandomVec2& point, Vec2 by) {
  shift(point.x, by.x);
  shift(point.y, by.y);
}

void shift_goals(PersonTraits& traits, Vec2 by) {
  for (Goal& goal : traits.goals) shift(goal.point, by);
  for (RandomVec2& via : traits.via) shift(via, by);
}

}  // namespace

Vec2 first_position(const Scene& scene) {
  if (!scene.people.empty()) return scene.people.front().at.centre();
  if (scene.crowds.empty()) return {};
  const Shape& zone = scene.zones[scene.crowds.front().zone].shape;
  const auto* circle = std::get_if<Circle>(&zone);
  return circle != nullptr ? circle->centre : std::get<Polygon>(zone).corners.front();
}

Vec2 origin_near(Vec2 place) {
  const auto rounded = [](double value) { return std::abs(value) < 1024 ? 0 : std::round(value / 256) * 256; };
  return {rounded(place.x), rounded(place.y)};
}

Vec2 origin_of(const Scene& scene) { return origin_near(first_position(scene)); }

Scene relative_to(Scene scene, Vec2 origin) {
  for (std::vector<Vec2>& line : scene.walls) {
    for (Vec2& point : line) point -= origin;
  }
  for (Shape& obstacle : scene.obstacles) obstacle = translated(obstacle, -origin);
  for (SceneObject& object : scene.objects) object.at -= origin;
  for (Shape& obstacle : scene.semi_obstacles) obstacle = translated(obstacle, -origin);
  for (Zone& zone : scene.zones) zone.shape = translated(zone.shape, -origin);
  for (Person& person : scene.people) {
    shift(person.at, -origin);
    shift_goals(person, -origin);
  }
  for (Crowd& crowd : scene.crowds) shift_goals(crowd, -origin);
  for (Goal& goal : scene.destinations) shift(goal.point, -origin);
  return scene;
}

}  // namespace crowdcheck
