#include "base/random.h"

#include <Random123/threefry.h>

#include <cmath>
#include <numbers>

namespace crowdcheck {

RandomWords run_key(uint64_t seed, uint64_t run) {
  const uint64_t bits = threefry2x64_R(20, {{run, 0}}, {{seed, 0}}).v[0];
  return {static_cast<uint32_t>(bits), static_cast<uint32_t>(bits >> 32U)};
}

RandomWords threefry(RandomWords counter, RandomWords key) {
  const threefry2x32_ctr_t bits = threefry2x32_R(13, {{counter[0], counter[1]}}, {{key[0], key[1]}});
  return {bits.v[0], bits.v[1]};
}

// The second word gives an angle in the right half plane and, by its lowest bit, whether to turn it half round.
Vec2 normal_pair(RandomWords bits) {
  const double length = std::sqrt(-2 * std::log(((bits[0] >> 1U) + 0.5) * 0x1p-31));
  const double angle = static_cast<int32_t>(bits[1]) * (std::numbers::pi * 0x1p-32);
  return ((bits[1] & 1U) != 0 ? -length : length) * Vec2{std::cos(angle), std::sin(angle)};
}

double RandomStream::uniform() {
  const RandomWords bits = next();
  const uint64_t mantissa = (uint64_t{bits[0]} << 20U) | (bits[1] >> 12U);
  return (static_cast<double>(mantissa) + 0.5) * 0x1p-52;
}

}  // namespace crowdcheck
