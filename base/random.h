// Counter-based random numbers: a draw is a function of a key and a counter, so nothing depends on what else was
// drawn or on which thread. The function is Threefry-2x32 with 13 rounds (Salmon et al. 2011, from Random123).
#pragma once

#include <array>
#include <cstdint>

#include "base/vec2.h"

namespace crowdcheck {

using RandomWords = std::array<uint32_t, 2>;

// Derives the key of one run from the seed and the run's number.
RandomWords run_key(uint64_t seed, uint64_t run);

RandomWords threefry(RandomWords counter, RandomWords key);

// Turns 64 random bits into two independent standard normal numbers, by the method of Box and Muller.
Vec2 normal_pair(RandomWords bits);

// The sequence of draws at counters (0, stream_id), (1, stream_id), ... under one key.
class RandomStream {
 public:
  RandomStream(RandomWords key, uint32_t stream_id) : key_(key), stream_id_(stream_id) {}

  double uniform();  // Uniform on the open interval (0, 1).
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  double normal() { return normal2().x; }
  Vec2 normal2() { return normal_pair(next()); }

 private:
  RandomWords next() { return threefry({draw_count_++, stream_id_}, key_); }

  RandomWords key_;
  uint32_t stream_id_;
  uint32_t draw_count_ = 0;
};

}  // namespace crowdcheck
