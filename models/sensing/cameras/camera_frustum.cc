#include "models/sensing/cameras/camera_frustum.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace crowdcheck::sensing {
namespace {

constexpr double kRadiansPerViewDegree = std::numbers::pi / 180;

double half_width_of_view(double field_of_view) { return std::tan(field_of_view * kRadiansPerViewDegree / 2); }

Vec2 direction_of_pan(double pan) {
  return {std::cos(pan * kRadiansPerViewDegree), std::sin(pan * kRadiansPerViewDegree)};
}

double visible_length(const SightBarriers& barriers, Vec2 from, Vec2 direction, double most) {
  if (!barriers.block_sight(from, from + most * direction)) return most;
  double least = 0;
  for (int halving = 0; halving < 20; ++halving) {
    const double middle = (least + most) / 2;
    (barriers.block_sight(from, from + middle * direction) ? most : least) = middle;
  }
  return least;
}

}  // namespace

double range_at(const Camera& camera, double field_of_view) {
  return camera.range * (half_width_of_view(camera.pose.field_of_view) / half_width_of_view(field_of_view));
}

double pan_offset(const Camera& camera, Vec2 direction) {
  return std::remainder(std::atan2(direction.y, direction.x) / kRadiansPerViewDegree - camera.pose.pan, 360);
}

CameraPose pose_aimed_at(const Camera& camera, const CameraPose& now, Vec2 target) {
  CameraPose pose = now;
  if (camera.type == Camera::Type::kDrone) {
    pose.position = target;
    return pose;
  }
  const double away = norm(target - now.position);
  if (away > 0) pose.pan = camera.pose.pan + pan_offset(camera, target - now.position);
  pose.tilt = std::atan2(now.height, away) / kRadiansPerViewDegree;
  // The zoom is chosen to give the target a spatial confidence of one half.
  const double half_width =
      half_width_of_view(camera.pose.field_of_view) * camera.range / (2 * std::hypot(away, now.height));
  pose.field_of_view =
      std::clamp(2 * std::atan(half_width) / kRadiansPerViewDegree, camera.zoom.least, camera.zoom.most);
  return pose;
}

CameraPose moved_toward(const Camera& camera, const CameraPose& from, const CameraPose& to, double seconds) {
  const auto turned = [&](double CameraPose::*angle, double rate) {
    return std::clamp(to.*angle, from.*angle - rate * seconds, from.*angle + rate * seconds);
  };
  const SlewRates& slew = camera.optics.slew;
  const double flight = camera.speed * seconds;
  return {norm(to.position - from.position) <= flight ? to.position
                                                      : from.position + flight * unit(to.position - from.position),
          from.height, turned(&CameraPose::pan, slew.pan_degrees), turned(&CameraPose::tilt, slew.tilt_degrees),
          turned(&CameraPose::field_of_view, slew.zoom_degrees)};
}

CameraFrustum::CameraFrustum(const Camera& camera, const CameraPose& pose)
    : pose_(pose), range_(range_at(camera, pose.field_of_view)) {
  constexpr double kEdgeTolerance = 1e-9;  // A point on the edge is in view, however the sines are rounded.
  const Vec2 ahead = direction_of_pan(pose.pan);
  const double cosine = std::cos(pose.tilt * kRadiansPerViewDegree);
  const double sine = std::sin(pose.tilt * kRadiansPerViewDegree);
  const FloorHalfPlane depth = {cosine * ahead, pose.height * sine};
  const FloorHalfPlane across = {left_normal(ahead), 0};
  const FloorHalfPlane up = {sine * ahead, -pose.height * cosine};
  const double wide = half_width_of_view(pose.field_of_view);
  const double tall = wide * camera.optics.height / camera.optics.width;
  const auto face = [&](double half, double sign, const FloorHalfPlane& axis) {
    return FloorHalfPlane{half * depth.normal + sign * axis.normal,
                          half * depth.shift + sign * axis.shift + kEdgeTolerance};
  };
  half_planes_ = {face(wide, 1, across), face(wide, -1, across), face(tall, 1, up), face(tall, -1, up)};
}

NumberRange CameraFrustum::span_along(Vec2 direction) const {
  NumberRange span = {0, std::sqrt(std::max(0.0, range_ * range_ - pose_.height * pose_.height))};
  for (const FloorHalfPlane& side : half_planes_) {
    const double slope = dot(side.normal, direction);
    if (slope > 0) span.least = std::max(span.least, -side.shift / slope);
    if (slope < 0) span.most = std::min(span.most, -side.shift / slope);
    if (slope == 0 && side.shift < 0) return {};
  }
  return span;
}

std::vector<Vec2> CameraFrustum::outline(const SightBarriers& barriers) const {
  constexpr int kRays = 720;
  // A narrow view gets as many rays as a wide one.
  const double half_turn = std::min(180.0, pose_.tilt < 45 ? 2 * pose_.field_of_view : 180.0);
  std::vector<Vec2> outer;
  std::vector<Vec2> inner;
  for (int ray = 0; ray <= kRays; ++ray) {
    const Vec2 direction = direction_of_pan(pose_.pan + half_turn * (2.0 * ray / kRays - 1));
    const NumberRange span = span_along(direction);
    if (span.least >= span.most) continue;
    const double most = visible_length(barriers, pose_.position, direction, span.most);
    outer.push_back(pose_.position + most * direction);
    inner.push_back(pose_.position + std::min(span.least, most) * direction);
  }
  if (outer == inner) return {};
  if (!contains_offset({})) outer.insert(outer.end(), inner.rbegin(), inner.rend());
  return outer;
}

}  // namespace crowdcheck::sensing
