// Counter-based random numbers: a draw is a function of a key and a counter, so nothing depends on what else was
// drawn or on which thread. The function is Threefry-2x32 with 13 rounds (Salmon et al. 2011, from Random123).
#pragma once

#include <array>
#include <cstdint>

#include "base/vec2.h"

namespace crowdcheck {

using RandomWords = std::array<uint32_t, 2>;

// The key of one run.
RandomWords run_key(uint64_t seed, uint64_t run);

RandomWords threefry(RandomWords counter, RandomWords key);

// Two independent standard normal numbers from 64 random bits (Box and Muller).
Vec2 normal_pair(RandomWords bits);

// The draws at counters (0, name), (1, name), ... under one key.
class RandomStream {
 public:
  RandomStream(RandomWords key, uint32_t name) : key_(key), name_(name) {}

  double uniform();  // In (0, 1).
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  double normal() { return normal2().x; }
  Vec2 normal2() { return normal_pair(next()); }

 private:
  RandomWords next() { return threefry({drawn_++, name_}, key_); }

  RandomWords key_;
  uint32_t name_;
  uint32_t drawn_ = 0;
};

}  // namespace crowdcheck
