// The sensors that a model's formulas have asked for. What no formula names is never installed, and costs nothing.
#pragma once

#include <map>
#include <mutex>

#include "models/sensing/object_sensor.h"

namespace crowdcheck::sensing {

// Those of one batch.
struct Sensors {
  std::unique_ptr<CoverageSensor> cameras;
  std::unique_ptr<AnomalySensor> detector;
  std::unique_ptr<ObjectSensor> objects;

  void watch(const CrowdState& crowd, double time, LaneMask lanes) const;
};

class Instruments {
 public:
  explicit Instruments(const Premises& premises) : premises_(premises) {}

  [[nodiscard]] const Scene& scene() const { return *premises_.scene; }

  // These are called as formulas are read. The first two throw Error, without a position.
  void require_cameras();
  void require_detector();
  void require_object(size_t object, int owner);

  // Whether a sensor keeps something for each slot, so that people must keep theirs.
  [[nodiscard]] bool follow_slots();

  // Adds those that have been required since it was last called for these sensors.
  void supply(Sensors& sensors);

 private:
  Premises premises_;
  std::mutex guard_;
  std::unique_ptr<Installation<CoverageSensor>> cameras_;
  std::unique_ptr<Installation<AnomalySensor>> detector_;
  std::map<size_t, int> owners_;
};

}  // namespace crowdcheck::sensing
