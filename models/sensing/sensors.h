// What watches a crowd through time, for the observables that one state alone cannot tell.
//
// A sensor draws no random numbers and moves nobody. So it serves any kind of model, the planner's futures and a
// recording alike, and a run is the same with it and without. No lane's answer may depend on another lane.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "simulator/crowd_state.h"
#include "simulator/scene.h"

namespace crowdcheck::sensing {

class Sensor {
 public:
  virtual ~Sensor() = default;

  // Is shown every state in order. A time of 0 starts new runs. In a recording the times may be uneven. Lanes outside
  // `lanes` hold anything, and will not be asked about again.
  virtual void watch(const CrowdState& crowd, double time, LaneMask lanes) = 0;
};

class CoverageSensor : public Sensor {
 public:
  virtual Floats coverage() = 0;
  virtual Floats people_coverage() = 0;
  virtual LaneMask seen(int slot) = 0;
};

class AnomalySensor : public Sensor {
 public:
  // NaN where it is undefined.
  virtual Floats anomaly(int slot) = 0;
};

// The part of a sensor that is worked out once for a model, and that all threads share. It outlives its sensors.
template <typename ItsSensor>
class Installation {
 public:
  virtual ~Installation() = default;
  [[nodiscard]] virtual std::unique_ptr<ItsSensor> make_sensor() const = 0;
};

// Where sensors are installed. Everything outlives them.
struct Premises {
  const Scene* scene = nullptr;  // Relative to the origin, as the crowd is; but Scene::cameras is not.
  Vec2 origin;
  int first_slot = 0;  // Of the scene's people, whose paces tell their past; -1 if the slots are not theirs.
};

// Both throw Error, without a position.
std::unique_ptr<Installation<CoverageSensor>> install_cameras(const Premises& premises);
std::unique_ptr<Installation<AnomalySensor>> install_detector(const Premises& premises);

}  // namespace crowdcheck::sensing
