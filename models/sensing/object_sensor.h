// Tells whether each of a scene's objects, such as a bag, is lying at its position.
#pragma once

#include <map>

#include "models/sensing/sensors.h"

namespace crowdcheck::sensing {

class ObjectSensor final : public Sensor {
 public:
  // An object that is put down in passing lies there once its owner has come this near to its place.
  static constexpr double kDropDistanceMetres = 1;

  // `owners` maps each object to watch to its owner's slot, which is used only for an object that is put down in
  // passing. The scene must outlive the sensor.
  ObjectSensor(const Scene& scene, std::map<size_t, int> owners) : scene_(scene), owners_(std::move(owners)) {}

  void update(const CrowdState& crowd, double time, LaneMask lanes) override;

  [[nodiscard]] LaneMask present(size_t object) const { return present_[object]; }
  [[nodiscard]] Vec2 position(size_t object) const { return scene_.objects[object].at; }

 private:
  const Scene& scene_;
  std::map<size_t, int> owners_;
  std::vector<LaneMask> present_;
};

}  // namespace crowdcheck::sensing
