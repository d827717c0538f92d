#include "simulator/behaviour/stop_and_go.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace crowdcheck {
namespace {

// Slow walkers stop far more often than fast ones. The rate falls by a factor e for each so many m/s.
constexpr double kStopRateSpeedScale = 0.45;

double stop_rate(const ModelParameters::NoiseParameters& noise, double speed) {
  return noise.stop * std::exp((1 - speed) / kStopRateSpeedScale);
}

}  // namespace

double wander_scale_at(const ModelParameters::NoiseParameters& noise, double speed) {
  const double grown = noise.intent_power == 1 ? speed : std::pow(speed, noise.intent_power);
  return noise.intent_still + (1 - noise.intent_still) * grown;
}

double max_stop_or_start_rate(const ModelParameters::NoiseParameters& noise) {
  return std::max(noise.set_off, stop_rate(noise, kStandingSpeed));
}

std::optional<PreferredVelocity> draw_stop_or_start(const ModelParameters::NoiseParameters& noise, double speed,
                                                    double seconds, RandomWords bits) {
  const bool stands = speed < kStandingSpeed;
  if (bits[0] * 0x1p-32 >= seconds * (stands ? noise.set_off : stop_rate(noise, speed))) return std::nullopt;
  if (!stands) return PreferredVelocity{};
  const double angle = 2 * std::numbers::pi * (bits[1] >> 16U) * 0x1p-16;
  return PreferredVelocity{{std::cos(angle), std::sin(angle)}, 2 * noise.set_off_speed * (bits[1] & 0xFFFFU) * 0x1p-16};
}

}  // namespace crowdcheck
