#include "models/mdp/policy.h"

#include <cmath>
#include <limits>

#include "simulator/population.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/mdp/policy.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "base/random-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// This model does not use the simulator's wander, so the policy can take its random streams.
HWY_INLINE WideRandomWords policy_bits(const Motion& motion, uint32_t counter, const WideWords& who, Purpose purpose) {
  return threefry({counter, shift_left<kPurposeBits>(who) + static_cast<uint32_t>(purpose)},
                  {motion.key_first, motion.key_second});
}

// Returns a uniform number in (0, 1), from the upper 23 bits.
HWY_INLINE Wide share_of(const WideWords& bits) {
  return mul_add(signed_value(shift_right<9>(bits)), 0x1p-23F, 0x1p-24F);
}

HWY_INLINE Wide random_sign(const WideWords& bits) { return copy_sign(1.0F, as_floats(shift_left<31>(bits))); }

// Draws how far a speed is from the preferred one, as a share of it. The distribution is exponential at this rate,
// truncated at 1.
HWY_INLINE Wide draw_shortfall(const Wide& rate, const WideWords& bits) {
  const Wide held = max(rate, 0.01F);
  return clamp(-log(mul_add(share_of(bits), exp2(-kLog2E * held) - 1.0F, 1.0F)) / held, 0.0F, 1.0F);
}

// Draws from a von Mises distribution, by the rejection method of Best and Fisher (1979), which accepts at least two
// tries in three.
HWY_INLINE Wide draw_angle(const Wide& concentration, const WideRandomWords& key, LaneMask lanes) {
  constexpr uint32_t kMostTries = 32;
  const Wide half_inverse = 0.5F / clamp(concentration, 1e-3F, 1e4F);
  const Wide r = half_inverse + sqrt(mul_add(half_inverse, half_inverse, 1.0F));
  Wide cosine = 1.0F;
  Wide side = 1.0F;
  for (uint32_t attempt = 0; lanes != 0 && attempt < kMostTries; ++attempt) {
    const WideRandomWords bits = threefry({attempt, 0U}, key);
    const Wide z = clamp(direction_of(kPi * (share_of(bits.first) - 0.5F)).y, -1.0F, 1.0F);
    const Wide d = z / (r + z);
    const WideMask kept = widen(lanes) & (share_of(bits.second) <= (1.0F - d) * exp2(kLog2E * d));
    cosine = choose(kept, mul_add(r, z, 1.0F) / (r + z), cosine);
    side = choose(kept, random_sign(bits.first), side);
    lanes &= static_cast<LaneMask>(~lanes_of(kept));
  }
  return side * atan2(sqrt(max(1.0F - cosine * cosine, 0.0F)), cosine);
}

void gaits_kernel(const Motion& motion, bool random, std::vector<Gait>& gaits) {
  constexpr uint32_t kBeforeAnyTick = std::numeric_limits<uint32_t>::max();
  const SfmParameters::Mdp& law = motion.parameters().mdp;
  gaits.assign(motion.drives.size(), {});
  for (int slot = 0; slot < motion.crowd.slots(); ++slot) {
    const Drive& drive = motion.drive(slot);
    Gait& gait = gaits[static_cast<size_t>(slot)];
    Wide haste = choose(widen(drive.grouped), static_cast<float>(law.haste), 1.0F);
    if (random) {
      const Wide2 draw =
          normal_pair(policy_bits(motion, kBeforeAnyTick, motion.crowd[slot].group, Purpose::kSharedIntent));
      const double erratic = drive.observed ? motion.site->scene().people[static_cast<size_t>(slot)].erratic : 1;
      // The variance of an angle goes with the inverse of the concentration.
      const auto steady = static_cast<float>(1 / std::max(erratic * erratic, 1e-6));
      store(steady * exp2(static_cast<float>(kLog2E * law.spread) * draw.x), gait.sharpness);
      const auto error = static_cast<float>(drive.observed ? law.speed_spread : 0);
      haste = haste * exp2(kLog2E * error * (draw.y - error / 2));
    }
    store(haste, gait.haste);
  }
}

void draw_action(const Motion& motion, int slot, double seconds, Gait& gait) {
  const SfmParameters::Mdp& law = motion.parameters().mdp;
  const Body& body = motion.crowd[slot];
  const Drive& drive = motion.drive(slot);
  WideRandomWords bits = policy_bits(motion, motion.tick, drive.identity, Purpose::kIntent);
  if (drive.grouped != 0) {
    const WideRandomWords joint = policy_bits(motion, motion.tick, body.group, Purpose::kSharedIntent);
    const WideMask shares = widen(drive.grouped) & (share_of(joint.second) < static_cast<float>(law.shared));
    bits = {as_words(choose(shares, as_floats(joint.first), as_floats(bits.first))),
            as_words(choose(shares, as_floats(joint.second), as_floats(bits.second)))};
  }
  const Wide stride = static_cast<float>(seconds) * Wide(drive.speed) * gait.cost * gait.sharpness;
  const Wide shortfall = draw_shortfall(static_cast<float>(law.speed_alpha) * stride, bits.first);
  const Wide angle = draw_angle(static_cast<float>(law.alpha) * stride * (1.0F - shortfall), bits, body.present);
  const auto blend = [&](const Wide& drawn, double inertia, Floats& state) HWY_ATTR {
    const auto fresh = static_cast<float>(inertia > 0 ? -std::expm1(-seconds / inertia) : 1);
    store(mul_add(only(widen(body.present), fresh), drawn - state, state), state);
  };
  blend(angle, law.heading_inertia, gait.angle);
  blend(mul_add(random_sign(bits.first), shortfall, 1.0F), law.speed_inertia, gait.pace);
}

void gather_groups(const Motion& motion, std::vector<Gait>& gaits) {
  for (const Link& pair : motion.companions) {
    const Body& first = motion.crowd[pair.first];
    const Body& second = motion.crowd[pair.second];
    const WideMask together = widen(pair.lanes & first.present & second.present & ~(first.arrived | second.arrived));
    const Wide2 offset = only(together, load(second.at) - load(first.at));
    for (const int slot : {pair.first, pair.second}) {
      Gait& gait = gaits[static_cast<size_t>(slot)];
      store(mul_add(slot == pair.first ? 1.0F : -1.0F, offset, load(gait.to_companions)), gait.to_companions);
      store(gait.companions + only(together, 1.0F), gait.companions);
    }
  }
}

// Applies the group forces of the paper's equations 5 and 6. Each is limited to a third of the speed, so that
// companions whose routes part do not hold each other back for ever.
HWY_INLINE Wide2 with_group_forces(const SfmParameters::Mdp& law, const Wide2& velocity, Gait& gait) {
  constexpr float kMostShare = 1.0F / 3;
  const Wide2 to_centre = (1.0F / (Wide(gait.companions) + 1.0F)) * load(gait.to_companions);
  const WideMask accompanied = Wide(gait.companions) > 0.0F;
  gait.to_companions = {};
  gait.companions = {};
  const Wide bearing = atan2(abs(cross(velocity, to_centre)), dot(velocity, to_centre));
  const Wide braking =
      min(static_cast<float>(law.gaze) * max(bearing - static_cast<float>(law.view), 0.0F), kMostShare);
  const Wide pull = only(norm(to_centre) > static_cast<float>(law.distance),
                         min(static_cast<float>(law.cohesion), kMostShare * norm(velocity)));
  return choose(accompanied, mul_add(pull, unit(to_centre), (1.0F - braking) * velocity), velocity);
}

void actions_kernel(Motion& motion, double seconds, bool random, std::vector<Gait>& gaits) {
  gather_groups(motion, gaits);
  for (const int slot : motion.crowd.active) {
    Drive& drive = motion.drive(slot);
    Gait& gait = gaits[static_cast<size_t>(slot)];
    if (random) draw_action(motion, slot, seconds, gait);
    const Wide2 best = Wide(drive.speed) * load(drive.heading);
    const Wide2 half = direction_of(0.5F * Wide(gait.angle));
    const Wide2 turned = mul_add(half.x * half.x - half.y * half.y, best, (2.0F * half.x * half.y) * left_normal(best));
    Wide2 velocity = (Wide(gait.pace) * gait.haste) * turned;
    if (drive.grouped != 0) velocity = with_group_forces(motion.parameters().mdp, velocity, gait);
    store(only(widen(motion.crowd[slot].present), velocity - best), drive.wander);
  }
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck {

HWY_EXPORT(gaits_kernel);
HWY_EXPORT(actions_kernel);

void draw_gaits(const Motion& motion, bool random, std::vector<Gait>& gaits) {
  HWY_DYNAMIC_DISPATCH(gaits_kernel)(motion, random, gaits);
}

void take_actions(Motion& motion, double seconds, bool random, std::vector<Gait>& gaits) {
  HWY_DYNAMIC_DISPATCH(actions_kernel)(motion, seconds, random, gaits);
}

}  // namespace crowdcheck
#endif
