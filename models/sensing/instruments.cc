#include "models/sensing/instruments.h"

#include <algorithm>
#include <stdexcept>

namespace crowdcheck::sensing {

Sensor& Sensors::installed_by(SensorInstaller installer) const {
  for (const auto& [its_installer, sensor] : by_installer) {
    if (its_installer == installer) return *sensor;
  }
  throw std::logic_error("a formula needs a sensor that was not required before the runs started");
}

void Sensors::watch(const CrowdState& crowd, double time, LaneMask lanes) const {
  for (const auto& [installer, sensor] : by_installer) sensor->watch(crowd, time, lanes);
  if (objects) objects->watch(crowd, time, lanes);
}

void Instruments::require(SensorInstaller installer) {
  const std::scoped_lock lock(guard_);
  if (std::ranges::none_of(factories_, [&](const auto& entry) { return entry.first == installer; }))
    factories_.emplace_back(installer, installer(premises_));
}

void Instruments::require_object(size_t object, int owner) {
  const std::scoped_lock lock(guard_);
  owners_[object] = owner;
}

bool Instruments::follow_slots() {
  const std::scoped_lock lock(guard_);
  return std::ranges::any_of(factories_, [](const auto& entry) { return entry.second->keeps_state_by_slot(); });
}

void Instruments::supply(Sensors& sensors) {
  const std::scoped_lock lock(guard_);
  for (const auto& [installer, factory] : std::span(factories_).subspan(sensors.by_installer.size()))
    sensors.by_installer.emplace_back(installer, factory->make_sensor());
  if (!owners_.empty()) sensors.objects = std::make_unique<ObjectSensor>(scene(), owners_);
}

}  // namespace crowdcheck::sensing
