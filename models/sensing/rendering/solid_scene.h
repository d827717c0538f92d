// One state of a run as solids in three dimensions: the walls, obstacles, people and objects that a camera can see.
#pragma once

#include <span>

#include "models/crowd_model.h"
#include "models/sensing/object_sensor.h"
#include "models/sensing/rendering/solids.h"

namespace crowdcheck::sensing {

// A scene gives no heights, so these, in metres, hold everywhere.
inline constexpr double kPersonHeight = 1.75;
inline constexpr double kHeadRadius = 0.12;
inline constexpr double kHeadHeight = kPersonHeight - kHeadRadius;  // The height of the head's centre.
inline constexpr double kWallHeight = 3;                            // Obstacles are as high.

// A person or an object. Its solids are those from `first_solid` up to, and not including, `end_solid`.
struct SolidBody {
  std::string id;
  std::string group;
  Vec2 position;
  Vec2 velocity;
  std::optional<Sphere> head;  // An object has none.
  size_t first_solid = 0;
  size_t end_solid = 0;
};

class SolidScene {
 public:
  explicit SolidScene(const Scene& scene);
  SolidScene(const SolidScene&) = delete;
  SolidScene& operator=(const SolidScene&) = delete;

  // Call this for every state in order, from time 0.
  void update(std::span<const PersonState> people, double time);

  [[nodiscard]] std::span<const Solid> solids() const { return solids_; }
  [[nodiscard]] std::span<const SolidBody> bodies() const { return bodies_; }
  [[nodiscard]] std::span<const Solid> solids_of(const SolidBody& body) const {
    return solids().subspan(body.first_solid, body.end_solid - body.first_solid);
  }

 private:
  void add_outline(std::span<const Vec2> points, Colour colour);
  void add_person(const PersonState& person);
  void add_objects(std::span<const PersonState> people, double time);

  Vec2 origin_;
  Scene local_scene_;
  ObjectSensor objects_;
  std::vector<Solid> solids_;
  std::ptrdiff_t static_solid_count_ = 0;  // This many solids, at the front, never change.
  std::vector<SolidBody> bodies_;
};

// A hash of a name that is the same on every machine and in every run.
uint32_t hash_name(std::string_view name);

}  // namespace crowdcheck::sensing
