#include "models/sensing/object_sensor.h"

#include "base/state_time.h"

namespace crowdcheck::sensing {

void ObjectSensor::update(const CrowdState& crowd, double time, LaneMask lanes) {
  if (time == 0) present_.assign(scene_.objects.size(), 0);
  const auto has_come = [&](double moment) { return time >= elapsed_seconds(scene_.start_time, moment); };
  for (const auto& [index, owner] : owners_) {
    const SceneObject& object = scene_.objects[index];
    LaneMask& present = present_[index];
    if (object.until && has_come(*object.until)) {
      present = 0;
    } else if (!object.dropped_in_passing) {
      present = !object.from || has_come(*object.from) ? kAllLanes : 0;
    } else {
      for (const size_t lane : EachLane(lanes & crowd[owner].present)) {
        if (norm(crowd[owner].at.get(lane) - object.at) <= kDropDistanceMetres) present |= lane_bit(lane);
      }
    }
  }
}

}  // namespace crowdcheck::sensing
