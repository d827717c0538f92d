#include "models/sensing/instruments.h"

namespace crowdcheck::sensing {

void Sensors::watch(const CrowdState& crowd, double time, LaneMask lanes) const {
  for (Sensor* sensor : std::initializer_list<Sensor*>{cameras.get(), detector.get(), objects.get()}) {
    if (sensor != nullptr) sensor->watch(crowd, time, lanes);
  }
}

void Instruments::require_cameras() {
  if (!scene().cameras) throw Error("this needs a scene with 'cameras'");
  const std::scoped_lock lock(guard_);
  if (!cameras_) cameras_ = install_cameras(premises_);
}

void Instruments::require_detector() {
  const std::scoped_lock lock(guard_);
  if (!detector_) detector_ = install_detector(premises_);
}

void Instruments::require_object(size_t object, int owner) {
  const std::scoped_lock lock(guard_);
  owners_[object] = owner;
}

bool Instruments::follow_slots() {
  const std::scoped_lock lock(guard_);
  return detector_ != nullptr;
}

void Instruments::supply(Sensors& sensors) {
  const std::scoped_lock lock(guard_);
  if (cameras_ && !sensors.cameras) sensors.cameras = cameras_->make_sensor();
  if (detector_ && !sensors.detector) sensors.detector = detector_->make_sensor();
  if (!owners_.empty()) sensors.objects = std::make_unique<ObjectSensor>(scene(), owners_);
}

}  // namespace crowdcheck::sensing
