#include "models/inference/tracking/kalman_filter.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace crowdcheck {
namespace {

// The variance of a newcomer's velocity along each axis, in (m/s)^2.
constexpr double kNewcomerVariance = 1;

// People stop and turn more often than a normal distribution allows, so errors follow Student's t with these degrees of
// freedom.
constexpr double kDegreesOfFreedom = 6;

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
double student_t_cost(Vec2 error, double variance) {
  return (kDegreesOfFreedom / 2 + 1) * std::log1p(dot(error, error) / (kDegreesOfFreedom * variance));
}

void correct_position(PersonTrace& trace, Vec2 at, double variance) {
  const auto [position, cross_covariance, velocity] = trace.covariance;
  const double total = position + variance;
  const Vec2 error = at - trace.position;
  // The first error only shows the velocity, and is left out. The rest are averaged evenly at first, and later over
  // about the last four.
  if (trace.detections > 1) {
    const double weight = std::max(0.25, 1 / static_cast<double>(trace.detections));
    trace.normalised_innovation += weight * (dot(error, error) / (2 * total) - trace.normalised_innovation);
  }
  trace.position += position / total * error;
  trace.velocity += cross_covariance / total * error;
  trace.covariance = {position * variance / total, cross_covariance * variance / total,
                      velocity - cross_covariance * cross_covariance / total};
}

void correct_velocity(PersonTrace& trace, Vec2 measured, double variance) {
  const auto [position, cross_covariance, velocity] = trace.covariance;
  const double total = velocity + variance;
  const Vec2 error = measured - trace.velocity;
  trace.position += cross_covariance / total * error;
  trace.velocity += velocity / total * error;
  trace.covariance = {position - cross_covariance * cross_covariance / total, cross_covariance * variance / total,
                      velocity * variance / total};
}

}  // namespace

void predict_trace(PersonTrace& trace, double seconds, const TrackerOptions& options) {
  // Those who stand are steadier than those who walk.
  const double agility = options.agility * (0.5 + 0.5 * norm(trace.velocity));
  const double process_noise = agility * agility * seconds;
  const auto [position, cross_covariance, velocity] = trace.covariance;
  trace.covariance = {position + seconds * (2 * cross_covariance + seconds * (velocity + process_noise / 3)),
                      cross_covariance + seconds * (velocity + process_noise / 2), velocity + process_noise};
  trace.position += seconds * trace.velocity;
}

void correct_trace(PersonTrace& trace, const Detection& detection, const TrackerOptions& options) {
  const double velocity_variance = options.velocity_noise * options.velocity_noise;
  const double plausible = gate_radius(trace, detection.sensor, options) + kJumpSpeed * trace.unseen_seconds;
  if (trace.detections == 0 || norm(detection.position - trace.position) > plausible) {
    trace.position = detection.position;
    trace.velocity = detection.velocity.value_or(Vec2{});
    trace.covariance = {options.noise * options.noise, 0, detection.velocity ? velocity_variance : kNewcomerVariance};
  } else {
    correct_position(trace, detection.position, detection_variance(trace, detection.sensor, options));
    if (detection.velocity) correct_velocity(trace, *detection.velocity, velocity_variance);
  }
  if (!detection.id.empty()) trace.id = detection.id;
  trace.unseen_seconds = 0;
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
  const Vec2 error = detection.position - trace.position;
  if (norm(error) > gate_radius(trace, detection.sensor, options)) return std::nullopt;
  const auto [position, cross_covariance, velocity] = trace.covariance;
  const double variance = position + detection_variance(trace, detection.sensor, options);
  double cost = student_t_cost(error, variance) + std::log(2 * std::numbers::pi * variance) - options.newcomer_cost +
                options.absence_cost * trace.unseen_seconds;
  if (detection.velocity) {
    // The velocity's cost is conditional on the position, and relative to its cost for a newcomer.
    const Vec2 expected = trace.velocity + cross_covariance / variance * error;
    const double spread =
        velocity - cross_covariance * cross_covariance / variance + options.velocity_noise * options.velocity_noise;
    cost += student_t_cost(*detection.velocity - expected, spread) + std::log(spread / kNewcomerVariance) -
            student_t_cost(*detection.velocity, kNewcomerVariance);
  }
  return cost < 0 ? std::optional(cost) : std::nullopt;
}

}  // namespace crowdcheck
