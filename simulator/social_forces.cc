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

// Pairs go through in two stages, some at a time. A whole pair is one long chain of dependent steps, too long for the
// processor to overlap with the next; half of it is not.
struct PairStage {
  static constexpr size_t kCapacity = 32;

  std::array<Floats2, kCapacity> normals;
  std::array<Floats, kCapacity> distances;
  std::array<Link, kCapacity> pairs;  // With the lanes in which no wall is between them.
};

template <typename WideLaw>
void apply_law(Motion& motion, const WideLaw law, const PairStage& stage, size_t count) {
  const Body* const bodies = motion.crowd.bodies.data();
  Drive* const drives = motion.drives.data();
  for (size_t k = 0; k < count; ++k) {
    const auto [i, j, in_sight] = stage.pairs[k];
    const WideAgent self = load_agent(bodies[i], drives[i]);
    const WideAgent other = load_agent(bodies[j], drives[j]);
    Wide2 on_self = load(drives[i].acceleration);
    Wide2 on_other = load(drives[j].acceleration);
    law.add(self, other, {self.at - other.at, load(stage.normals[k]), stage.distances[k]},
            widen(in_sight) & !same(bodies[i].group, bodies[j].group), on_self, on_other);
    store(on_self, drives[i].acceleration);
    store(on_other, drives[j].acceleration);
  }
}

struct ApplyLaw {
  Motion& motion;
  const PairStage& stage;
  size_t count;

  template <typename WideLaw>
  void operator()(const WideLaw& law) const {
    apply_law(motion, law, stage, count);
  }
};

void pair_kernel(Motion& motion) {
  const Body* const bodies = motion.crowd.bodies.data();
  const Wide contact_reach = motion.contact_reach;
  const bool has_screens = motion.has_screens;
  const std::span<const Pair> pairs = motion.neighbours.in_reach();
  motion.close_pairs.resize(pairs.size() + 1);
  Link* const close_pairs = motion.close_pairs.data();
  size_t close = 0;
  PairStage stage;
  for (size_t first = 0; first < pairs.size(); first += PairStage::kCapacity) {
    const size_t count = std::min(PairStage::kCapacity, pairs.size() - first);
    for (size_t k = 0; k < count; ++k) {
      const auto [i, j] = pairs[first + k];
      stage.pairs[k] = {i, j, has_screens ? static_cast<LaneMask>(~screened(motion, i, j)) : kAllLanes};
    }
    for (size_t k = 0; k < count; ++k) {
      const Separation apart =
          separation(load(bodies[stage.pairs[k].first].at), load(bodies[stage.pairs[k].second].at));
      store(apart.normal, stage.normals[k]);
      store(apart.distance, stage.distances[k]);
    }
    for (size_t k = 0; k < count; ++k) {
      close_pairs[close] = stage.pairs[k];
      close_pairs[close].lanes &= lanes_of(Wide(stage.distances[k]) < contact_reach);
      close += static_cast<size_t>(close_pairs[close].lanes != 0);
    }
    with_law(motion, ApplyLaw{motion, stage, count});
  }
  motion.close_pairs.resize(close);
}

// Companions act on each other at any distance, so the screens, which cover only the law's reach, do not suffice.
HWY_INLINE LaneMask hidden(Motion& motion, const Link& pair, LaneMask lanes, const Wide& distance) {
  const Body& first = motion.crowd[pair.first];
  const Body& second = motion.crowd[pair.second];
  const LaneMask far = lanes & lanes_of(distance > motion.reach * 0.99F);
  LaneMask found = motion.has_screens ? screened(motion, pair.first, pair.second) : 0;
  if (far == 0) return found;
  const Walls& walls = motion.site->walls();
  motion.walls_between.clear();
  if (motion.all_walls.empty() && !motion.walls.empty()) {
    for (const size_t lane : EachLane(far)) {
      walls.append_near(Box::round(first.at.get(lane), second.at.get(lane)).grown(0.01), motion.walls_between);
    }
  }
  for (const int wall : motion.all_walls.empty() ? motion.walls_between : motion.all_walls) {
    found |= lanes_of(separates(walls[wall], load(first.at), load(second.at)));
  }
  return found;
}

// The group forces switch on at a distance, and people are often placed at just that one.
HWY_INLINE Separation fine_separation(const Wide2& first, const Wide2& second) {
  return {first - second, unit(first - second), norm(first - second)};
}

// Makes room between companions, and sums for each the offsets to the others who hold on to them.
void gather_companions(Motion& motion) {
  const SfmParameters::Group& law = motion.parameters().group;
  for (const Link& pair : motion.companions) {
    const Body& first = motion.crowd[pair.first];
    const Body& second = motion.crowd[pair.second];
    const LaneMask lanes = pair.lanes & first.present & second.present;
    if (lanes == 0) continue;
    const Separation apart = fine_separation(load(first.at), load(second.at));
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
    const Separation centroid = fine_separation(load(offsets), {0.0F, 0.0F});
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

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck {

HWY_EXPORT(pair_kernel);
HWY_EXPORT(group_kernel);

void add_pair_forces(Motion& motion) { HWY_DYNAMIC_DISPATCH(pair_kernel)(motion); }
void add_group_forces(Motion& motion) { HWY_DYNAMIC_DISPATCH(group_kernel)(motion); }

}  // namespace crowdcheck
#endif
