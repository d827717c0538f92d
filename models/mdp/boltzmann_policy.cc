#include "models/mdp/boltzmann_policy.h"

#include <cmath>
#include <limits>

#include "simulator/population/population_sampler.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/mdp/boltzmann_policy.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "base/random-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// This model does not use the simulator's wander, so the policy can take its random streams.
HWY_INLINE WideRandomWords policy_bits(const MotionState& motion, uint32_t counter, const WideWords& who,
                                       RandomPurpose purpose) {
  return threefry({counter, shift_left<kPurposeBits>(who) + static_cast<uint32_t>(purpose)},
                  {motion.key_first, motion.key_second});
}

// Returns a uniform number in (0, 1), from the upper 23 bits.
HWY_INLINE Wide uniform_from_bits(const WideWords& bits) {
  return mul_add(signed_value(shift_right<9>(bits)), 0x1p-23F, 0x1p-24F);
}

HWY_INLINE Wide random_sign(const WideWords& bits) { return copy_sign(1.0F, as_floats(shift_left<31>(bits))); }

// Draws how far a speed is from the preferred one, as a share of it. The distribution is exponential at this rate,
// truncated at 1.
HWY_INLINE Wide draw_speed_deviation(const Wide& rate, const WideWords& bits) {
  const Wide held = max(rate, 0.01F);
  return clamp(-log(mul_add(uniform_from_bits(bits), exp2(-kLog2E * held) - 1.0F, 1.0F)) / held, 0.0F, 1.0F);
}

// Draws from a von Mises distribution, by the rejection method of Best and Fisher (1979), which accepts at least two
// tries in three.
HWY_INLINE Wide draw_von_mises(const Wide& concentration, const WideRandomWords& key, LaneMask lanes) {
  constexpr uint32_t kMaxTries = 32;
  const Wide half_inverse = 0.5F / clamp(concentration, 1e-3F, 1e4F);
  const Wide r = half_inverse + sqrt(mul_add(half_inverse, half_inverse, 1.0F));
  Wide cosine = 1.0F;
  Wide side = 1.0F;
  for (uint32_t attempt = 0; lanes != 0 && attempt < kMaxTries; ++attempt) {
    const WideRandomWords bits = threefry({attempt, 0U}, key);
    const Wide z = clamp(direction_of(kPi * (uniform_from_bits(bits.first) - 0.5F)).y, -1.0F, 1.0F);
    const Wide d = z / (r + z);
    const WideMask kept = mask_of_lanes(lanes) & (uniform_from_bits(bits.second) <= (1.0F - d) * exp2(kLog2E * d));
    cosine = choose(kept, mul_add(r, z, 1.0F) / (r + z), cosine);
    side = choose(kept, random_sign(bits.first), side);
    lanes &= static_cast<LaneMask>(~lanes_of(kept));
  }
  return side * atan2(sqrt(max(1.0F - cosine * cosine, 0.0F)), cosine);
}

void policy_states_kernel(const MotionState& motion, bool random, std::vector<PolicyState>& policy_states) {
  constexpr uint32_t kInitialDrawCounter = std::numeric_limits<uint32_t>::max();
  const ModelParameters::MdpParameters& parameters = motion.parameters().mdp;
  policy_states.assign(motion.drives.size(), {});
  for (int slot = 0; slot < motion.crowd.slots(); ++slot) {
    const DriveState& drive = motion.drive(slot);
    PolicyState& policy_state = policy_states[static_cast<size_t>(slot)];
    Wide speed_factor = choose(mask_of_lanes(drive.has_companions), static_cast<float>(parameters.haste), 1.0F);
    if (random) {
      const Wide2 draw =
          normal_pair(policy_bits(motion, kInitialDrawCounter, motion.crowd[slot].group, RandomPurpose::kSharedIntent));
      const double erratic = drive.observed ? motion.site->scene().people[static_cast<size_t>(slot)].wander_factor : 1;
      // The variance of an angle goes with the inverse of the concentration.
      const auto steady = static_cast<float>(1 / std::max(erratic * erratic, 1e-6));
      store(steady * exp2(static_cast<float>(kLog2E * parameters.spread) * draw.x), policy_state.sharpness);
      const auto error = static_cast<float>(drive.observed ? parameters.speed_spread : 0);
      speed_factor = speed_factor * exp2(kLog2E * error * (draw.y - error / 2));
    }
    store(speed_factor, policy_state.speed_factor);
  }
}

void draw_action(const MotionState& motion, int slot, double seconds, PolicyState& policy_state) {
  const ModelParameters::MdpParameters& parameters = motion.parameters().mdp;
  const Body& body = motion.crowd[slot];
  const DriveState& drive = motion.drive(slot);
  WideRandomWords bits = policy_bits(motion, motion.tick, drive.identity, RandomPurpose::kIntent);
  if (drive.has_companions != 0) {
    const WideRandomWords joint = policy_bits(motion, motion.tick, body.group, RandomPurpose::kSharedIntent);
    const WideMask shares =
        mask_of_lanes(drive.has_companions) & (uniform_from_bits(joint.second) < static_cast<float>(parameters.shared));
    bits = {as_words(choose(shares, as_floats(joint.first), as_floats(bits.first))),
            as_words(choose(shares, as_floats(joint.second), as_floats(bits.second)))};
  }
  const Wide stride =
      static_cast<float>(seconds) * Wide(drive.preferred_speed) * policy_state.ground_cost * policy_state.sharpness;
  const Wide speed_deviation = draw_speed_deviation(static_cast<float>(parameters.speed_alpha) * stride, bits.first);
  const Wide angle =
      draw_von_mises(static_cast<float>(parameters.alpha) * stride * (1.0F - speed_deviation), bits, body.present);
  const auto blend = [&](const Wide& drawn, double inertia, Floats& state) HWY_ATTR {
    const auto fresh = static_cast<float>(inertia > 0 ? -std::expm1(-seconds / inertia) : 1);
    store(mul_add(zero_unless(mask_of_lanes(body.present), fresh), drawn - state, state), state);
  };
  blend(angle, parameters.heading_inertia, policy_state.angle);
  blend(mul_add(random_sign(bits.first), speed_deviation, 1.0F), parameters.speed_inertia, policy_state.speed_share);
}

void sum_companion_offsets(const MotionState& motion, std::vector<PolicyState>& policy_states) {
  for (const MaskedPair& pair : motion.companions) {
    const Body& first = motion.crowd[pair.first];
    const Body& second = motion.crowd[pair.second];
    const WideMask together =
        mask_of_lanes(pair.lanes & first.present & second.present & ~(first.arrived | second.arrived));
    const Wide2 offset = zero_unless(together, load(second.at) - load(first.at));
    for (const int slot : {pair.first, pair.second}) {
      PolicyState& policy_state = policy_states[static_cast<size_t>(slot)];
      store(mul_add(slot == pair.first ? 1.0F : -1.0F, offset, load(policy_state.to_companions)),
            policy_state.to_companions);
      store(policy_state.companions + zero_unless(together, 1.0F), policy_state.companions);
    }
  }
}

// Applies the group forces of the paper's equations 5 and 6. Each is limited to a third of the speed, so that
// companions whose routes part do not hold each other back for ever.
HWY_INLINE Wide2 with_group_forces(const ModelParameters::MdpParameters& parameters, const Wide2& velocity,
                                   PolicyState& policy_state) {
  constexpr float kMaxSpeedShare = 1.0F / 3;
  const Wide2 to_centre = (1.0F / (Wide(policy_state.companions) + 1.0F)) * load(policy_state.to_companions);
  const WideMask accompanied = Wide(policy_state.companions) > 0.0F;
  policy_state.to_companions = {};
  policy_state.companions = {};
  const Wide bearing = atan2(abs(cross(velocity, to_centre)), dot(velocity, to_centre));
  const Wide braking = min(
      static_cast<float>(parameters.gaze) * max(bearing - static_cast<float>(parameters.view), 0.0F), kMaxSpeedShare);
  const Wide pull = zero_unless(norm(to_centre) > static_cast<float>(parameters.distance),
                                min(static_cast<float>(parameters.cohesion), kMaxSpeedShare * norm(velocity)));
  return choose(accompanied, mul_add(pull, unit(to_centre), (1.0F - braking) * velocity), velocity);
}

void actions_kernel(MotionState& motion, double seconds, bool random, std::vector<PolicyState>& policy_states) {
  sum_companion_offsets(motion, policy_states);
  for (const int slot : motion.crowd.active) {
    DriveState& drive = motion.drive(slot);
    PolicyState& policy_state = policy_states[static_cast<size_t>(slot)];
    if (random) draw_action(motion, slot, seconds, policy_state);
    const Wide2 best = Wide(drive.preferred_speed) * load(drive.heading);
    const Wide2 half = direction_of(0.5F * Wide(policy_state.angle));
    const Wide2 turned = mul_add(half.x * half.x - half.y * half.y, best, (2.0F * half.x * half.y) * left_normal(best));
    Wide2 velocity = (Wide(policy_state.speed_share) * policy_state.speed_factor) * turned;
    if (drive.has_companions != 0) velocity = with_group_forces(motion.parameters().mdp, velocity, policy_state);
    store(zero_unless(mask_of_lanes(motion.crowd[slot].present), velocity - best), drive.wander);
  }
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck {

HWY_EXPORT(policy_states_kernel);
HWY_EXPORT(actions_kernel);

void draw_policy_states(const MotionState& motion, bool random, std::vector<PolicyState>& policy_states) {
  HWY_DYNAMIC_DISPATCH(policy_states_kernel)(motion, random, policy_states);
}

void take_actions(MotionState& motion, double seconds, bool random, std::vector<PolicyState>& policy_states) {
  HWY_DYNAMIC_DISPATCH(actions_kernel)(motion, seconds, random, policy_states);
}

}  // namespace crowdcheck
#endif
