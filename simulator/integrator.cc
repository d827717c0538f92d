// The semi-implicit Euler step on all lanes: velocities take the accelerations and the white noise, and then positions
// take the new velocities.

#include <cmath>

#include "simulator/motion.h"
#include "simulator/population/random_streams.h"
#include "simulator/prefetch.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulator/integrator.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "base/random-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// Adds the white noise to the velocities. It goes in stages over a few people at a time, because the processor can
// only overlap the work for several if each one's part of a loop is short.
void add_kicks(Motion& motion, float kick) {
  constexpr size_t kSideBySide = kParts == 1 ? 4 : 1;
  constexpr size_t kChunk = 32;
  std::array<std::array<Words, 2>, kChunk> bits;
  for (std::span<const int> rest = motion.crowd.active; !rest.empty();) {
    const std::span<const int> slots = rest.first(std::min(kChunk, rest.size()));
    rest = rest.subspan(slots.size());
    for (size_t first = 0; first < slots.size(); first += kSideBySide) {
      std::array<WideRandomWords, kSideBySide> draws;
      size_t k = first;
      CROWDCHECK_EACH_DRAW x = {
          motion.tick, stream_name(motion.drive(slots[std::min(k++, slots.size() - 1)]).identity, Purpose::kForce)};
      threefry(draws, {motion.key_first, motion.key_second});
      k = first;
      CROWDCHECK_EACH_DRAW {
        store(x.first, bits[k][0]);
        store(x.second, bits[k++][1]);
      }
    }
    if (motion.neighbours.gridded) {
      for (const int slot : slots) prefetch_objects(motion.crowd[slot].velocity);
      for (const int slot : rest.first(std::min(kChunk, rest.size()))) prefetch_objects(motion.drive(slot).identity);
    }
    for (size_t k = 0; k < slots.size(); ++k) store(as_words(normal_length(bits[k][0])), bits[k][0]);
    for (size_t k = 0; k < slots.size(); ++k) {
      Floats2& velocity = motion.crowd[slots[k]].velocity;
      store(mul_add(kick * as_floats(bits[k][0]), normal_direction(bits[k][1]), load(velocity)), velocity);
    }
  }
}

void accelerate_kernel(Motion& motion) {
  const auto kick = static_cast<float>(motion.parameters().noise.force * std::sqrt(motion.dt));
  if (kick > 0) add_kicks(motion, kick);
  for (const int slot : motion.crowd.active) {
    Body& body = motion.crowd[slot];
    const Drive& drive = motion.drive(slot);
    Wide2 velocity = mul_add(motion.dt, load(drive.acceleration), load(body.velocity));
    const Wide squared = dot(velocity, velocity);
    const Wide top = drive.top_speed;
    if (const WideMask fast = squared > top * top; lanes_of(fast) != 0) {
      velocity = choose(fast, top * inverse_root(squared) * velocity, velocity);
    }
    store(only(widen(body.present), velocity), body.velocity);
  }
}

void move_kernel(Motion& motion) {
  for (const int slot : motion.crowd.active) {
    Body& body = motion.crowd[slot];
    store(mul_add(motion.dt, load(body.velocity), load(body.at)), body.at);
  }
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck {

HWY_EXPORT(accelerate_kernel);
HWY_EXPORT(move_kernel);

int ticks_per_state(double step) { return static_cast<int>(std::ceil(step / 0.05 - 1e-9)); }

void accelerate(Motion& motion) { HWY_DYNAMIC_DISPATCH(accelerate_kernel)(motion); }
void move(Motion& motion) { HWY_DYNAMIC_DISPATCH(move_kernel)(motion); }

}  // namespace crowdcheck
#endif
