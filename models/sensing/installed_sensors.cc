#include "models/sensing/installed_sensors.h"

#include <algorithm>
#include <stdexcept>

namespace crowdcheck::sensing {

Sensor& BatchSensors::installed_by(SensorInstaller installer) const {
  for (const auto& [its_installer, sensor] : by_installer) {
    if (its_installer == installer) return *sensor;
  }
  throw std::logic_error("a formula needs a sensor that was not required before the runs started");
}

void BatchSensors::update(const CrowdState& crowd, double time, LaneMask lanes) const {
  for (const auto& [installer, sensor] : by_installer) sensor->update(crowd, time, lanes);
  if (objects) objects->update(crowd, time, lanes);
}

void InstalledSensors::require(SensorInstaller installer) {
  const std::scoped_lock lock(mutex_);
  if (std::ranges::none_of(factories_, [&](const auto& entry) { return entry.first == installer; }))
    factories_.emplace_back(installer, installer(context_));
}

void InstalledSensors::require_object(size_t object, int owner) {
  const std::scoped_lock lock(mutex_);
  owners_[object] = owner;
}

bool InstalledSensors::keeps_state_by_slot() {
  const std::scoped_lock lock(mutex_);
  return std::ranges::any_of(factories_, [](const auto& entry) { return entry.second->keeps_state_by_slot(); });
}

void InstalledSensors::add_sensors_to(BatchSensors& sensors) {
  const std::scoped_lock lock(mutex_);
  for (const auto& [installer, factory] : std::span(factories_).subspan(sensors.by_installer.size()))
    sensors.by_installer.emplace_back(installer, factory->make_sensor());
  if (!owners_.empty()) sensors.objects = std::make_unique<ObjectSensor>(scene(), owners_);
}

}  // namespace crowdcheck::sensing
