// The repulsion of walls, and the lists of walls that may be touched or may stand between people.

#include <algorithm>

#include "simulator/motion.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulator/wall_forces.cc"
#include <hwy/foreach_target.h>  // Compiles what follows for each instruction set.

#include "base/wide_math-inl.h"
#include "simulator/geometry-inl.h"

HWY_BEFORE_NAMESPACE();
namespace crowdcheck::HWY_NAMESPACE {

// As Wall::faces.
HWY_INLINE WideMask faces(const WallLanes& wall, const Wide2& from_start, const Wide& share) {
  const WideMask at_start = share <= 0.0F;
  const WideMask start_counts = dot(from_start, {wall.before_x, wall.before_y}) >= 0.0F;
  return (at_start & start_counts) | ((!at_start) & (share < wall.last_share));
}

// Only a wall with people close by on both sides, in one lane, can stand between two of them. Most have none.
void keep_dividing_screens(Motion& motion) {
  motion.has_screens = false;
  for (const int slot : motion.crowd.active) {
    std::vector<Screen>& screens = motion.screens[static_cast<size_t>(slot)];
    std::erase_if(screens, [&](const Screen& screen) {
      const Screen& all = motion.wall_sides[static_cast<size_t>(screen.wall)];
      return ((screen.left & all.right) | (screen.right & all.left)) == 0;
    });
    motion.has_screens |= !screens.empty();
  }
}

void wall_kernel(Motion& motion) {
  const auto strength = static_cast<float>(motion.parameters().wall.strength);
  const auto per_metre = static_cast<float>(kLog2E / motion.parameters().wall.range);
  const Wide sight_squared = motion.reach * motion.reach;
  motion.close_walls.clear();
  std::ranges::fill(motion.wall_sides, Screen{});
  for (const int slot : motion.crowd.active) {
    const Body& body = motion.crowd[slot];
    Drive& drive = motion.drive(slot);
    std::vector<Screen>& screens = motion.screens[static_cast<size_t>(slot)];
    screens.clear();
    const Wide2 at = load(body.at);
    Wide2 total = {0.0F, 0.0F};
    for (const int index : motion.walls_near(slot)) {
      const WallLanes& wall = motion.walls[static_cast<size_t>(index)];
      const Wide2 span = {wall.span_x, wall.span_y};
      const Wide2 from_start = at - Wide2{wall.x, wall.y};
      const Wide share = dot(from_start, span) * wall.inverse_square;
      const Wide2 offset = mul_add(-clamp(share, 0.0F, 1.0F), span, from_start);
      const Wide squared = dot(offset, offset);

      if (const LaneMask in_sight = lanes_of(squared < sight_squared); in_sight != 0 && wall.inverse_square > 0) {
        const LaneMask left = lanes_of(cross(span, from_start) > 0.0F);
        const Screen& screen = screens.emplace_back(
            Screen{index, static_cast<LaneMask>(in_sight & left), static_cast<LaneMask>(in_sight & ~left)});
        motion.wall_sides[static_cast<size_t>(index)].left |= screen.left;
        motion.wall_sides[static_cast<size_t>(index)].right |= screen.right;
      }
      const float reach = motion.wall_reach + wall.radius;
      if (lanes_of(squared < reach * reach) == 0) continue;

      const Wide inverse = inverse_root(squared);
      const Wide gap = squared * inverse - wall.radius - body.radius;
      const Wide push = strength * exp2(-per_metre * gap) * drive.inverse_mass;
      const WideMask felt = faces(wall, from_start, share) & (push >= kNegligible);
      total = mul_add(only(felt, push * inverse), offset, total);
      const LaneMask close = lanes_of(gap < mul_add(motion.dt, drive.top_speed, kContactMargin));
      if (close != 0) motion.close_walls.push_back({slot, index, close});
    }
    if (drive.seeking != 0) {
      const Wide excess =
          -mul_add(kMostWallBraking * Wide(drive.agility), drive.speed, dot(total, load(drive.heading)));
      total = mul_add(only(widen(drive.seeking), max(excess, 0.0F)), load(drive.heading), total);
    }
    store(load(drive.acceleration) + total, drive.acceleration);
  }
  keep_dividing_screens(motion);
}

}  // namespace crowdcheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace crowdcheck {

HWY_EXPORT(wall_kernel);

void add_wall_forces(Motion& motion) { HWY_DYNAMIC_DISPATCH(wall_kernel)(motion); }

// The lists reach a little farther than needed, and are made again once someone may have walked that far.
void list_near_walls(Motion& motion) {
  constexpr float kSkin = 1.5F;
  const Walls& walls = motion.site->walls();
  if (walls.all().size() <= Walls::kFew) return;
  motion.walked_since_listing += motion.dt * motion.top_speed;
  if (motion.walked_since_listing < kSkin) return;
  motion.walked_since_listing = 0;
  const double reach = std::max(motion.reach, motion.wall_reach) + kSkin;
  for (const int slot : motion.crowd.active) {
    const Body& body = motion.crowd[slot];
    std::vector<int>& near = motion.near_walls[static_cast<size_t>(slot)];
    near.clear();
    // Lanes that are close together share a query.
    std::optional<Box> asked;
    for (const size_t lane : EachLane(body.present)) {
      const Box here = {body.at.get(lane), body.at.get(lane)};
      if (asked && asked->meets(here)) continue;
      asked = here.grown(kSkin / 2);
      walls.append_near(asked->grown(reach), near);
    }
    std::ranges::sort(near);
    near.erase(std::unique(near.begin(), near.end()), near.end());
  }
}

}  // namespace crowdcheck
#endif
