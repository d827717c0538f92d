// The forces between people: the chosen law between strangers, and the group forces between companions.

#include "simulator/motion.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulator/social_forces.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "simulator/geometry-inl.h"
#include "simulator/laws-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// The lanes in which a wall stands between two people who are within the law's reach of each other.
HWY_INLINE LaneMask screened(const Motion& motion, int first, int second) {
  const std::vector<Screen>& others = motion.screens[static_cast<size_t>(second)];
  auto other = others.begin();
  LaneMask lanes = 0;
  for (const Screen& own : motion.screens[static_cast<size_t>(first)]) {
    while (other != others.end() && other->wall < own.wall) ++other;
    if (other == others.end()) break;
    if (other->wall != own.wall || ((own.left & other->right) | (own.right & other->left)) == 0) continue;
    const Wall& wall = motion.site->walls()[own.wall];
    lanes |= lanes_of(separates(wall, load(motion.crowd[first].at), load(motion.crowd[second].at)));
  }
  return lanes;
}

// The law between walkers that stand for groups. It acts across the gap between their halos, but no harder than across
// kSoftGap until the cores themselves are that close. So groups can push through each other, as they must in a door.
template <typename WideLaw>
struct BetweenHalos {
  static constexpr float kSoftGap = 0.3F;
  WideLaw law;

  HWY_INLINE void add(WideAgent i, WideAgent j, const Separation& apart, const WideMask& felt, Wide2& on_i,
                      Wide2& on_j) const {
    const Wide radii = i.radius + j.radius;
    const Wide halos = i.halo + j.halo;
    const Wide distance = max(apart.distance - halos, min(apart.distance, radii + kSoftGap));
    i.inverse_mass = i.inverse_mass * (i.heft * j.heft);
    j.inverse_mass = j.inverse_mass * (i.heft * j.heft);
    law.add(i, j, {distance * apart.normal, apart.normal, distance}, felt, on_i, on_j);
  }
};

template <bool kScreens, typename WideLaw>
void add_law(Motion& motion, const WideLaw law) {
  const Body* const bodies = motion.crowd.bodies.data();
  Drive* const drives = motion.drives.data();
  const Wide contact_reach = motion.contact_reach;
  size_t close = 0;
  motion.close_pairs.resize(motion.neighbours.starts.back() + 1);
  Link* const close_pairs = motion.close_pairs.data();
  for (size_t rank = 0; rank < motion.crowd.active.size(); ++rank) {
    const int i = motion.crowd.active[rank];
    const WideAgent self = load_agent(bodies[i], drives[i]);
    const WideWords group = bodies[i].group;
    Wide2 on_self = load(drives[i].acceleration);
    for (const int j : motion.neighbours.after(rank)) {
      const WideAgent other = load_agent(bodies[j], drives[j]);
      const Separation apart = separation(self.at, other.at);
      WideMask felt = !same(group, bodies[j].group);
      LaneMask touching = lanes_of(apart.distance < contact_reach);
      if constexpr (kScreens) {
        const auto in_sight = static_cast<LaneMask>(~screened(motion, i, j));
        felt = felt & widen(in_sight);
        touching &= in_sight;
      }
      close_pairs[close] = {i, j, touching};
      close += static_cast<size_t>(touching != 0);
      Wide2 on_other = load(drives[j].acceleration);
      law.add(self, other, apart, felt, on_self, on_other);
      store(on_other, drives[j].acceleration);
    }
    store(on_self, drives[i].acceleration);
  }
  motion.close_pairs.resize(close);
}

template <typename WideLaw>
void add_law(Motion& motion, const WideLaw& law) {
  const BetweenHalos<WideLaw> soft = {law};
  if (motion.fused) return motion.has_screens ? add_law<true>(motion, soft) : add_law<false>(motion, soft);
  motion.has_screens ? add_law<true>(motion, law) : add_law<false>(motion, law);
}

void pair_kernel(Motion& motion) {
  const SfmParameters& parameters = motion.parameters();
  if (parameters.law == Law::kHelbing) add_law(motion, WideHelbing(parameters.helbing));
  if (parameters.law == Law::kMoussaid) add_law(motion, WideMoussaid(parameters.moussaid));
  if (parameters.law == Law::kElliptical) add_law(motion, WideElliptical(parameters.elliptical));
}

// Companions act on each other at any distance, so the screens, which cover only the law's reach, do not suffice.
HWY_INLINE LaneMask hidden(const Motion& motion, const Link& pair, LaneMask lanes, const Wide& distance) {
  const Body& first = motion.crowd[pair.first];
  const Body& second = motion.crowd[pair.second];
  const LaneMask far = lanes & lanes_of(distance > motion.reach * 0.99F);
  LaneMask found = motion.has_screens ? screened(motion, pair.first, pair.second) : 0;
  if (far == 0) return found;
  const Walls& walls = motion.site->walls();
  Box box = Box::round(first.at.get(*EachLane(far)), second.at.get(*EachLane(far)));
  for (const size_t lane : EachLane(far)) {
    box.include(first.at.get(lane));
    box.include(second.at.get(lane));
  }
  std::vector<int> between;
  if (walls.all().size() > Walls::kFew) walls.append_near(box.grown(0.01), between);
  for (const int wall : between) found |= lanes_of(separates(walls[wall], load(first.at), load(second.at)));
  if (walls.all().size() > Walls::kFew) return found;
  for (const Wall& wall : walls.all()) found |= lanes_of(separates(wall, load(first.at), load(second.at)));
  return found;
}

// Makes room between companions, and sums for each the offsets to the others who hold on to them.
void gather_companions(Motion& motion) {
  const SfmParameters::Group& law = motion.parameters().group;
  for (const Link& pair : motion.companions) {
    const Body& first = motion.crowd[pair.first];
    const Body& second = motion.crowd[pair.second];
    const LaneMask lanes = pair.lanes & first.present & second.present;
    if (lanes == 0) continue;
    const Separation apart = separation(load(first.at), load(second.at));
    const WideMask felt = widen(lanes & ~hidden(motion, pair, lanes, apart.distance));
    const Wide spacing =
        only(felt & (apart.distance < static_cast<float>(law.distance)), static_cast<float>(law.spacing));
    // Cohesion is stronger than the will to walk, so companions whose ways part would hold each other fast for good.
    const Drive& first_drive = motion.drive(pair.first);
    const Drive& second_drive = motion.drive(pair.second);
    const LaneMask parting = first_drive.seeking & second_drive.seeking &
                             lanes_of(dot(load(first_drive.heading), load(second_drive.heading)) < 0.0F);
    const WideMask held = felt & widen(~(parting | first.arrived | second.arrived));
    for (const int slot : {pair.first, pair.second}) {
      const float away = slot == pair.first ? 1 : -1;
      Floats2& acceleration = motion.drive(slot).acceleration;
      Floats2& offsets = motion.companion_offsets[static_cast<size_t>(slot)];
      Floats& count = motion.companion_counts[static_cast<size_t>(slot)];
      store(mul_add(away * spacing, apart.normal, load(acceleration)), acceleration);
      store(mul_add(only(held, -away), apart.offset, load(offsets)), offsets);
      store(count + only(held, 1.0F), count);
    }
  }
}

void group_kernel(Motion& motion) {
  const SfmParameters::Group& law = motion.parameters().group;
  gather_companions(motion);
  for (const int slot : motion.crowd.active) {
    Drive& drive = motion.drive(slot);
    if (drive.grouped == 0) continue;
    Floats2& offsets = motion.companion_offsets[static_cast<size_t>(slot)];
    Floats& count = motion.companion_counts[static_cast<size_t>(slot)];
    const Wide others = count;
    const Separation centroid = separation(load(offsets), {0.0F, 0.0F});
    store(Wide2{0.0F, 0.0F}, offsets);
    store(Wide(0.0F), count);

    const WideMask walking = widen(drive.walking);
    const Wide2 heading = load(drive.heading);
    const Wide behind = max(-dot(heading, centroid.normal), 0.0F);
    const Wide beyond_view = atan2(behind, abs(cross(heading, centroid.normal)));  // alpha
    const WideMask astray = centroid.distance > 0.5F * others * (others + 1.0F);
    Wide2 acceleration = load(drive.acceleration);
    acceleration = mul_add(only(walking, static_cast<float>(-law.gaze) * beyond_view),
                           load(motion.crowd[slot].velocity), acceleration);
    acceleration = mul_add(only(walking & astray, static_cast<float>(law.cohesion)), centroid.normal, acceleration);
    store(acceleration, drive.acceleration);
  }
}

void narrowing_kernel(Motion& motion) {
  size_t kept = 0;
  for (const Link pair : motion.close_pairs) {
    const Body& first = motion.crowd[pair.first];
    const Body& second = motion.crowd[pair.second];
    const Wide2 now = load(first.at) - load(second.at);
    const Wide2 then = mul_add(motion.dt, load(first.velocity) - load(second.velocity), now);
    const Wide near = Wide(first.radius) + second.radius + kContactMargin;
    const LaneMask lanes = pair.lanes & lanes_of(min(dot(now, now), dot(then, then)) < near * near);
    motion.close_pairs[kept] = {pair.first, pair.second, lanes};
    kept += static_cast<size_t>(lanes != 0);
  }
  motion.close_pairs.resize(kept);
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck {

HWY_EXPORT(pair_kernel);
HWY_EXPORT(group_kernel);
HWY_EXPORT(narrowing_kernel);

void add_pair_forces(Motion& motion) { HWY_DYNAMIC_DISPATCH(pair_kernel)(motion); }
void add_group_forces(Motion& motion) { HWY_DYNAMIC_DISPATCH(group_kernel)(motion); }
void narrow_close_pairs(Motion& motion) { HWY_DYNAMIC_DISPATCH(narrowing_kernel)(motion); }

}  // namespace crowdcheck
#endif
