#include "models/sensing/recorded_objects.h"

#include <fmt/core.h>

#include "models/sensing/object_sensor.h"

namespace crowdcheck::sensing {
namespace {

// The time of the first frame in which a person whom `counts` accepts is within `reach` metres of the object.
template <typename Counts>
std::optional<double> first_time_within(const SceneObject& object, std::span<const Frame> frames, double reach,
                                        Counts counts) {
  for (const Frame& frame : frames) {
    for (const PersonSighting& seen : frame.sightings) {
      if (norm(seen.position - object.at) <= reach && counts(static_cast<size_t>(seen.person))) return frame.time;
    }
  }
  return std::nullopt;
}

std::optional<double> time_put_down(const SceneObject& object, const Tracks& tracks, size_t before_frame) {
  if (!object.dropped_in_passing) return object.from;
  return first_time_within(object, std::span(tracks.frames).first(before_frame), ObjectSensor::kDropDistanceMetres,
                           [&](size_t person) { return tracks.people[person].id == object.owner; });
}

}  // namespace

Scene with_earlier_drop_times(Scene scene, const Tracks& tracks, size_t first_frame) {
  for (SceneObject& object : scene.objects) {
    object.from = time_put_down(object, tracks, first_frame);
    object.dropped_in_passing = object.dropped_in_passing && !object.from;
  }
  return scene;
}

Warnings object_warnings(std::span<const SceneObject> objects, const Tracks& tracks, size_t first_frame) {
  constexpr double kFarAwayMetres = 100;
  Warnings warnings;
  if (tracks.frames.empty()) return warnings;
  const double first = tracks.frames.front().time;
  const double last = tracks.frames.back().time;
  for (const SceneObject& object : objects) {
    const std::optional<double> from = time_put_down(object, tracks, first_frame);
    if (from.value_or(first) > last || object.until.value_or(last) < first) {
      warnings.push_back(fmt::format("'{}' is not there at any time of the recording, which runs from {} s to {} s",
                                     object.name, first, last));
    } else if (!first_time_within(object, tracks.frames, kFarAwayMetres, [](size_t) { return true; })) {
      warnings.push_back(fmt::format("nobody in the recording comes within {} m of '{}'", kFarAwayMetres, object.name));
    } else if (first_frame > 0 && (from ? *from < tracks.frames[first_frame].time : !object.dropped_in_passing)) {
      warnings.push_back(fmt::format(
          "'{}' was there before --at, and formulas do not see who was with it or its owner then; to ask about a later "
          "time, leave out --at and write F[T,T]",
          object.name));
    }
  }
  return warnings;
}

}  // namespace crowdcheck::sensing
