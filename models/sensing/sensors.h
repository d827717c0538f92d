// The interfaces of sensors. A sensor follows a crowd through time, for the observables that one state cannot answer.
//
// A sensor draws no random numbers and moves nobody. It therefore serves every kind of model, the planner's futures and
// recordings alike, and a run is the same with it and without. No lane's answer may depend on another lane.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "simulator/crowd_state.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::sensing {

// What a sensor knows of the place where it is installed. The scene must outlive the sensor.
struct SensorContext {
  const Scene* scene = nullptr;  // It is relative to the origin, as the crowd is, except for Scene::cameras.
  Vec2 origin;

  // The slot of the scene's first person, or -1 if the slots are not those of the scene's people. A sensor takes their
  // past from the velocities that were observed before the run.
  int first_slot = 0;
};

class Sensor {
 public:
  virtual ~Sensor() = default;

  // This is called with every state in order, and a time of 0 starts new runs. In a recording the times may be uneven.
  // Lanes outside `lanes` hold arbitrary values, and will not be asked about again.
  virtual void update(const CrowdState& crowd, double time, LaneMask lanes) = 0;
};

// Makes a sensor for each batch. It holds what is computed once for a model and shared by all threads, and it must
// outlive its sensors.
class SensorFactory {
 public:
  virtual ~SensorFactory() = default;
  [[nodiscard]] virtual std::unique_ptr<Sensor> make_sensor() const = 0;

  // Whether the sensors remember something about each slot, so that a slot must not pass to another person.
  [[nodiscard]] virtual bool keeps_state_by_slot() const = 0;
};

// Each class of sensor has a static `install` of this type, whose factory makes sensors of that class. It throws Error,
// without a position, if the scene does not suit the sensor.
using SensorInstaller = std::unique_ptr<SensorFactory> (*)(const SensorContext& context);

// Tells what the scene's cameras cover.
class CoverageSensor : public Sensor {
 public:
  static std::unique_ptr<SensorFactory> install(const SensorContext& context);

  virtual Floats coverage() = 0;         // The covered share of the cameras' area.
  virtual Floats people_coverage() = 0;  // The covered share of the people in it, or NaN if there are none.
  virtual LaneMask seen(int slot) = 0;
};

// Tells how unfamiliar each person's recent track is.
class AnomalySensor : public Sensor {
 public:
  static std::unique_ptr<SensorFactory> install(const SensorContext& context);

  // The score is from 0 to 1, and NaN where the track is shorter than the detector's window.
  virtual Floats anomaly(int slot) = 0;
};

}  // namespace crowdcheck::sensing
