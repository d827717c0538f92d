// Keeps track of the sensors that a model's formulas need. A sensor that no formula needs is never installed, and costs
// nothing.
#pragma once

#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include "models/sensing/object_sensor.h"

namespace crowdcheck::sensing {

// The sensors of one batch.
struct BatchSensors {
  std::vector<std::pair<SensorInstaller, std::unique_ptr<Sensor>>> by_installer;
  std::unique_ptr<ObjectSensor> objects;

  // Both throw std::logic_error if the sensor had not been required when the runs started.
  [[nodiscard]] Sensor& installed_by(SensorInstaller installer) const;
  template <typename SensorClass>
  [[nodiscard]] SensorClass& find() const {
    return static_cast<SensorClass&>(installed_by(&SensorClass::install));
  }

  void update(const CrowdState& crowd, double time, LaneMask lanes) const;
};

// The factories of one model's sensors. All threads share it.
class InstalledSensors {
 public:
  explicit InstalledSensors(const SensorContext& context) : context_(context) {}

  [[nodiscard]] const Scene& scene() const { return *context_.scene; }

  // These are called as formulas are read. The first installs a sensor unless it is installed already, and passes on
  // the installer's Error. `owner` is the slot of the object's owner, or -1 if the object does not depend on them.
  void require(SensorInstaller installer);
  void require_object(size_t object, int owner);

  // Whether a sensor remembers something about each slot, so that people must keep their slots.
  [[nodiscard]] bool keeps_state_by_slot();

  // Adds to a batch's sensors those that have been required since the last call for that batch.
  void add_sensors_to(BatchSensors& sensors);

 private:
  SensorContext context_;
  std::mutex mutex_;
  std::vector<std::pair<SensorInstaller, std::unique_ptr<SensorFactory>>> factories_;
  std::map<size_t, int> owners_;
};

}  // namespace crowdcheck::sensing
