#include "app/planning/sensor_frame.h"

#include <fmt/core.h>

#include <cmath>

#include "io/stream/view_json.h"

namespace crowdcheck::app {
namespace {

void require_finite_vector(std::optional<Vec2> vector) {
  if (!vector || (std::isfinite(vector->x) && std::isfinite(vector->y))) return;
  throw Error("a view needs finite positions and velocities");
}

void require_usable_id(const std::string& id, std::string_view list, size_t index, std::string_view key) {
  if (!id.empty() && id.size() <= io::kMaxIdBytes) return;
  throw Error(fmt::format("{}[{}]{} must have from 1 to {} bytes", list, index, key, io::kMaxIdBytes));
}

}  // namespace

planner::View view_of(const SensorFrame& frame, std::span<const Zone> zones) {
  if (!std::isfinite(frame.time)) throw Error("a view needs a finite time");
  if (frame.people.size() > kMaxPeople) throw Error(fmt::format("a view may have at most {} people", kMaxPeople));
  require_finite_vector(frame.at);
  require_finite_vector(frame.velocity);
  planner::View view = {frame.time, frame.at, frame.velocity, std::nullopt, frame.companions, {}, frame.reset};
  if (const Vec2* point = frame.goal ? std::get_if<Vec2>(&*frame.goal) : nullptr) {
    require_finite_vector(*point);
    view.goal = planner::Destination::at(*point);
  } else if (frame.goal) {
    view.goal = io::zone_destination(std::get<std::string>(*frame.goal), zones);
  }
  for (size_t k = 0; frame.companions && k < frame.companions->size(); ++k) {
    require_usable_id((*frame.companions)[k], "companions", k, "");
  }
  view.people.reserve(frame.people.size());
  for (const SensorFrame::SeenPerson& person : frame.people) {
    require_finite_vector(person.at);
    require_finite_vector(person.velocity);
    if (person.id) require_usable_id(*person.id, "people", view.people.size(), ".id");
    Detection& detection = view.people.emplace_back();
    detection.position = person.at;
    detection.velocity = person.velocity;
    detection.id = person.id.value_or("");
  }
  return view;
}

}  // namespace crowdcheck::app
