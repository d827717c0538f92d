#include "models/sensing/rendering/solid_scene.h"

#include <numbers>

#include "base/random.h"
#include "simulator/scene/prepared_site.h"

namespace crowdcheck::sensing {
namespace {

// The object sensor is shown a crowd of the owners alone, in which each object's owner has the object's index as their
// slot.
std::map<size_t, int> slot_for_each_object(const Scene& scene) {
  std::map<size_t, int> slots;
  for (size_t index = 0; index < scene.objects.size(); ++index) slots[index] = static_cast<int>(index);
  return slots;
}

Colour shirt_colour(std::string_view name) {
  const double hue = hash_name(name) * 0x1p-32;
  const auto wave = [&](double shift) {
    return static_cast<float>(0.5 + 0.38 * std::cos(2 * std::numbers::pi * (hue + shift)));
  };
  return {wave(0), wave(1.0 / 3), wave(2.0 / 3)};
}

}  // namespace

uint32_t hash_name(std::string_view name) {
  RandomWords words = {};
  for (const char letter : name) words = threefry({static_cast<unsigned char>(letter), 0}, words);
  return words[0];
}

SolidScene::SolidScene(const Scene& scene)
    : origin_(origin_of(scene)),
      local_scene_(relative_to(scene, origin_)),
      objects_(local_scene_, slot_for_each_object(scene)) {
  constexpr Colour kPlaster = {0.93F, 0.9F, 0.82F};
  constexpr Colour kStone = {0.52F, 0.56F, 0.62F};
  for (const std::vector<Vec2>& wall : scene.walls) add_outline(wall, kPlaster);
  for (const Shape& obstacle : scene.obstacles) {
    if (const auto* circle = std::get_if<Circle>(&obstacle)) {
      solids_.emplace_back(Cylinder{*circle, 0, kWallHeight}, kStone);
      continue;
    }
    std::vector<Vec2> ring = std::get<Polygon>(obstacle).corners;
    ring.push_back(ring.front());
    add_outline(ring, kStone);
    solids_.emplace_back(HorizontalFace{obstacle, kWallHeight}, kStone);
  }
  static_solid_count_ = std::ssize(solids_);
}

void SolidScene::add_outline(std::span<const Vec2> points, Colour colour) {
  for (size_t k = 1; k < points.size(); ++k)
    solids_.emplace_back(WallPanel{points[k - 1], points[k], kWallHeight}, colour);
}

void SolidScene::update(std::span<const PersonState> people, double time) {
  solids_.erase(solids_.begin() + static_solid_count_, solids_.end());
  bodies_.clear();
  for (const PersonState& person : people) add_person(person);
  add_objects(people, time);
}

void SolidScene::add_person(const PersonState& person) {
  constexpr double kHipHeight = 0.85;
  constexpr double kLegShare = 0.7;
  constexpr Colour kTrousers = {0.2F, 0.22F, 0.3F};
  constexpr Colour kSkin = {0.82F, 0.62F, 0.47F};
  const Vec2 at = {person.x, person.y};
  const Sphere head = {{at, kHeadHeight}, kHeadRadius};
  const size_t first = solids_.size();
  solids_.emplace_back(Cylinder{{at, kLegShare * person.radius}, 0, kHipHeight}, kTrousers);
  solids_.emplace_back(Cylinder{{at, person.radius}, kHipHeight, kHeadHeight - kHeadRadius},
                       shirt_colour(person.group.empty() ? person.id : person.group));
  solids_.emplace_back(head, kSkin);
  bodies_.push_back({person.id, person.group, at, {person.vx, person.vy}, head, first, solids_.size()});
}

void SolidScene::add_objects(std::span<const PersonState> people, double time) {
  constexpr double kRadius = 0.2;
  constexpr double kHeight = 0.45;
  constexpr Colour kLeather = {0.5F, 0.2F, 0.1F};
  const std::vector<SceneObject>& objects = local_scene_.objects;
  CrowdState owners;
  owners.bodies.resize(objects.size());
  for (size_t index = 0; index < objects.size(); ++index) {
    const auto owner = std::ranges::find(people, objects[index].owner, &PersonState::id);
    if (owner == people.end()) continue;
    owners.bodies[index].present = lane_bit(0);
    owners.bodies[index].at.set(0, Vec2{owner->x, owner->y} - origin_);
  }
  objects_.update(owners, time, lane_bit(0));
  for (size_t index = 0; index < objects.size(); ++index) {
    if (!has_lane(objects_.present(index), 0)) continue;
    const Vec2 at = origin_ + objects[index].at;
    solids_.emplace_back(Cylinder{{at, kRadius}, 0, kHeight}, kLeather);
    bodies_.push_back({objects[index].name, {}, at, {}, std::nullopt, solids_.size() - 1, solids_.size()});
  }
}

}  // namespace crowdcheck::sensing
