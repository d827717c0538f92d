// The semi-implicit Euler step on all lanes: velocities take the accelerations and the white noise, and then positions
// take the new velocities.

#include <cmath>

#include "simulator/motion_state.h"
#include "simulator/neighbours/prefetch.h"
#include "simulator/population/random_streams.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulator/integrator.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "base/random-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// Adds the white noise to the velocities. It goes in stages over a few people at a time, because the processor can
// only overlap the work for several if each one's part of a loop is short.
void add_velocity_noise(MotionState& motion, float deviation) {
  constexpr size_t kInterleavedDraws = kParts == 1 ? 4 : 1;
  constexpr size_t kChunk = 32;
  std::array<std::array<Words, 2>, kChunk> bits;
  for (std::span<const int> rest = motion.crowd.active; !rest.empty();) {
    const std::span<const int> slots = rest.first(std::min(kChunk, rest.size()));
    rest = rest.subspan(slots.size());
    for (size_t first = 0; first < slots.size(); first += kInterleavedDraws) {
      std::array<WideRandomWords, kInterleavedDraws> draws;
      size_t k = first;
      CROWDCHECK_EACH_DRAW x = {
          motion.tick, stream_id(motion.drive(slots[std::min(k++, slots.size() - 1)]).identity, RandomPurpose::kForce)};
      threefry(draws, {motion.key_first, motion.key_second});
      k = first;
      CROWDCHECK_EACH_DRAW {
        store(x.first, bits[k][0]);
        store(x.second, bits[k++][1]);
      }
    }
    if (motion.neighbours.uses_cell_grids) {
      for (const int slot : slots) prefetch_objects(motion.crowd[slot].velocity);
      for (const int slot : rest.first(std::min(kChunk, rest.size()))) prefetch_objects(motion.drive(slot).identity);
    }
    for (size_t k = 0; k < slots.size(); ++k) store(as_words(box_muller_radius(bits[k][0])), bits[k][0]);
    for (size_t k = 0; k < slots.size(); ++k) {
      Floats2& velocity = motion.crowd[slots[k]].velocity;
      store(mul_add(deviation * as_floats(bits[k][0]), box_muller_direction(bits[k][1]), load(velocity)), velocity);
    }
  }
}

void accelerate_kernel(MotionState& motion) {
  const auto deviation = static_cast<float>(motion.parameters().noise.force * std::sqrt(motion.dt));
  if (deviation > 0) add_velocity_noise(motion, deviation);
  for (const int slot : motion.crowd.active) {
    Body& body = motion.crowd[slot];
    const DriveState& drive = motion.drive(slot);
    Wide2 velocity = mul_add(motion.dt, load(drive.acceleration), load(body.velocity));
    const Wide squared = dot(velocity, velocity);
    const Wide top = drive.top_speed;
    if (const WideMask fast = squared > top * top; lanes_of(fast) != 0) {
      velocity = choose(fast, top * inverse_root(squared) * velocity, velocity);
    }
    store(zero_unless(mask_of_lanes(body.present), velocity), body.velocity);
  }
}

void move_kernel(MotionState& motion) {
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

void integrate_velocities(MotionState& motion) { HWY_DYNAMIC_DISPATCH(accelerate_kernel)(motion); }
void integrate_positions(MotionState& motion) { HWY_DYNAMIC_DISPATCH(move_kernel)(motion); }

}  // namespace crowdcheck
#endif
