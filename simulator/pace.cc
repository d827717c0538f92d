#include "simulator/pace.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace crowdcheck {
namespace {

// Slow walkers stop far more often than fast ones. The rate falls by a factor e for each so many m/s.
constexpr double kStopFolding = 0.45;

double stop_rate(const SfmParameters::Noise& noise, double speed) {
  return noise.stop * std::exp((1 - speed) / kStopFolding);
}

}  // namespace

double wander_at(const SfmParameters::Noise& noise, double speed) {
  const double grown = noise.intent_power == 1 ? speed : std::pow(speed, noise.intent_power);
  return noise.intent_still + (1 - noise.intent_still) * grown;
}

double highest_change_rate(const SfmParameters::Noise& noise) {
  return std::max(noise.set_off, stop_rate(noise, kStandingSpeed));
}

std::optional<Pace> change_of_pace(const SfmParameters::Noise& noise, double speed, double seconds, RandomWords bits) {
  const bool stands = speed < kStandingSpeed;
  if (bits[0] * 0x1p-32 >= seconds * (stands ? noise.set_off : stop_rate(noise, speed))) return std::nullopt;
  if (!stands) return Pace{};
  const double angle = 2 * std::numbers::pi * (bits[1] >> 16U) * 0x1p-16;
  return Pace{{std::cos(angle), std::sin(angle)}, 2 * noise.set_off_speed * (bits[1] & 0xFFFFU) * 0x1p-16};
}

}  // namespace crowdcheck
