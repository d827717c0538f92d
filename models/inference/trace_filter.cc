#include "models/inference/trace_filter.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace crowdcheck {
namespace {

// The variance of a newcomer's velocity along each axis, in (m/s)^2.
constexpr double kNewcomerVariance = 1;

// People stop and turn more often than a normal distribution allows, so errors follow Student's t with these degrees of
// freedom.
constexpr double kErrorFreedom = 6;

// The size of the gate in standard deviations. Between sensors it is tighter, or someone beside a person would pass for
// a second view of them.
constexpr double kGateDeviations = 6;
constexpr double kSensorGateDeviations = 3.5;

// A jump faster than this, in m/s, restarts the filter. Only a match by id can lead to one, and it tells nothing about
// how the person moves.
constexpr double kJumpSpeed = 15;

double detection_variance(const PersonTrace& trace, int sensor, const TrackerOptions& options) {
  return options.noise * options.noise + (sensor == trace.sensor ? 0 : options.sensor_offset * options.sensor_offset);
}

// The negative log density of an error in the plane, less that of no error.
double surprise_at(Vec2 error, double variance) {
  return (kErrorFreedom / 2 + 1) * std::log1p(dot(error, error) / (kErrorFreedom * variance));
}

void correct_position(PersonTrace& trace, Vec2 at, double variance) {
  const auto [position, both, velocity] = trace.covariance;
  const double total = position + variance;
  const Vec2 error = at - trace.at;
  // The first error only shows the velocity, and is left out. The rest are averaged evenly at first, and later over
  // about the last four.
  if (trace.detections > 1) {
    const double weight = std::max(0.25, 1 / static_cast<double>(trace.detections));
    trace.surprise += weight * (dot(error, error) / (2 * total) - trace.surprise);
  }
  trace.at += position / total * error;
  trace.velocity += both / total * error;
  trace.covariance = {position * variance / total, both * variance / total, velocity - both * both / total};
}

void correct_velocity(PersonTrace& trace, Vec2 measured, double variance) {
  const auto [position, both, velocity] = trace.covariance;
  const double total = velocity + variance;
  const Vec2 error = measured - trace.velocity;
  trace.at += both / total * error;
  trace.velocity += velocity / total * error;
  trace.covariance = {position - both * both / total, both * variance / total, velocity * variance / total};
}

}  // namespace

void project_trace(PersonTrace& trace, double seconds, const TrackerOptions& options) {
  // Those who stand are steadier than those who walk.
  const double agility = options.agility * (0.5 + 0.5 * norm(trace.velocity));
  const double wander = agility * agility * seconds;
  const auto [position, both, velocity] = trace.covariance;
  trace.covariance = {position + seconds * (2 * both + seconds * (velocity + wander / 3)),
                      both + seconds * (velocity + wander / 2), velocity + wander};
  trace.at += seconds * trace.velocity;
}

void correct_trace(PersonTrace& trace, const Detection& detection, const TrackerOptions& options) {
  const double velocity_variance = options.velocity_noise * options.velocity_noise;
  const double plausible = gate_radius(trace, detection.sensor, options) + kJumpSpeed * trace.unseen;
  if (trace.detections == 0 || norm(detection.at - trace.at) > plausible) {
    trace.at = detection.at;
    trace.velocity = detection.velocity.value_or(Vec2{});
    trace.covariance = {options.noise * options.noise, 0, detection.velocity ? velocity_variance : kNewcomerVariance};
  } else {
    correct_position(trace, detection.at, detection_variance(trace, detection.sensor, options));
    if (detection.velocity) correct_velocity(trace, *detection.velocity, velocity_variance);
  }
  if (!detection.id.empty()) trace.id = detection.id;
  trace.unseen = 0;
  trace.sensor = detection.sensor;
  ++trace.detections;
}

double gate_radius(const PersonTrace& trace, int sensor, const TrackerOptions& options) {
  return (sensor == trace.sensor ? kGateDeviations : kSensorGateDeviations) *
         std::sqrt(trace.covariance.position + detection_variance(trace, sensor, options));
}

std::optional<double> matching_cost(const PersonTrace& trace, const Detection& detection,
                                    const TrackerOptions& options) {
  if (!trace.id.empty() && !detection.id.empty() && trace.id != detection.id) return std::nullopt;
  const Vec2 error = detection.at - trace.at;
  if (norm(error) > gate_radius(trace, detection.sensor, options)) return std::nullopt;
  const auto [position, both, velocity] = trace.covariance;
  const double variance = position + detection_variance(trace, detection.sensor, options);
  double cost = surprise_at(error, variance) + std::log(2 * std::numbers::pi * variance) - options.newcomer_cost +
                options.absence_cost * trace.unseen;
  if (detection.velocity) {
    // The velocity's cost is conditional on the position, and relative to its cost for a newcomer.
    const Vec2 expected = trace.velocity + both / variance * error;
    const double spread = velocity - both * both / variance + options.velocity_noise * options.velocity_noise;
    cost += surprise_at(*detection.velocity - expected, spread) + std::log(spread / kNewcomerVariance) -
            surprise_at(*detection.velocity, kNewcomerVariance);
  }
  return cost < 0 ? std::optional(cost) : std::nullopt;
}

}  // namespace crowdcheck
