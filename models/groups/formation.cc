#include "models/groups/formation.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace crowdcheck {
namespace {

// The speed in m/s at which members change place, which is enough to form a file on the way to a door.
constexpr double kRepositionSpeed = 1.5;
constexpr double kFileGapMetres = 0.2;  // The gap between bodies in single file.
// The time to spread out from single file, so that the last member is through a door first.
constexpr double kSecondsToOpen = 2;
constexpr double kSecondsToTurn = 0.3;
// A group slower than this, in m/s, has no direction to form a file in, and keeps its shape.
constexpr double kMinFilingSpeed = 0.2;
// The margin keeps a body clear after its centre is rounded to single precision.
constexpr double kWallMarginMetres = 1e-3;
constexpr double kLookAheadSeconds = 0.6;  // A group starts to form a file this long before the room runs out.

// Members do not find routes of their own. One who is stuck, say behind bollards, is put back in the group when this
// many metres beyond its edge, or after this many seconds out of its sight.
constexpr double kMaxStrayMetres = 3;
constexpr double kMaxSecondsApart = 10;

// Returns a position at or close to `target` where a body touches no wall and has a line of sight to `anchor`, if there
// is one.
std::optional<Vec2> free_position_near(const Walls& walls, Vec2 target, double radius, Vec2 anchor) {
  for (int round = 0; round < 4; ++round) {
    const WallSegment* wall = walls.closest_segment(target);
    const double depth = wall != nullptr ? radius + kWallMarginMetres - wall->distance(target) : 0;
    if (depth < kWallMarginMetres / 2)
      return walls.is_line_of_sight_blocked(target, anchor) ? std::nullopt : std::optional(target);
    target += depth * unit(target - wall->closest_point(target));
  }
  return std::nullopt;
}

// Returns such a position, moving toward the anchor as far as needed. The simulator has found room there for the widest
// member.
Vec2 free_position_toward(const Walls& walls, Vec2 target, double radius, Vec2 anchor) {
  constexpr int kSteps = 16;
  for (int step = 0; step < kSteps; ++step) {
    const Vec2 trial = target + static_cast<double>(step) / kSteps * (anchor - target);
    if (const std::optional<Vec2> spot = free_position_near(walls, trial, radius, anchor)) return *spot;
  }
  return anchor;
}

// Returns the end of as much of the step to `target` as the walls allow, sliding along them.
Vec2 step_toward(const Walls& walls, const FormationMember& member, Vec2 target) {
  for (const double share : {1.0, 0.5, 0.25}) {
    const Vec2 trial = member.at + share * (target - member.at);
    if (const std::optional<Vec2> spot = free_position_near(walls, trial, member.radius, member.at)) return *spot;
  }
  return member.at;
}

}  // namespace

Formation::Formation(const Walls& walls, std::vector<FormationMember> members, Vec2 centre, double speed,
                     const Shape* goal)
    : walls_(&walls), members_(std::move(members)), centre_(centre), speed_(speed), goal_(goal) {
  for (const FormationMember& member : members_) core_radius_ = std::max(core_radius_, member.radius);
  for (const FormationMember& member : members_)
    extent_ = std::max(extent_, norm(member.home_offset) + core_radius_ + kWallMarginMetres);
}

// Returns the distance from `centre` to the walls. It is exact if it is less than `enough`, and otherwise a lower
// bound, so that in the open the walls are seldom searched.
double Formation::clearance_around(Vec2 centre, double enough) {
  const double at_least = free_circle_.radius - norm(centre - free_circle_.centre);
  if (at_least >= enough) return at_least;
  free_circle_ = {centre, walls_->clearance(centre)};
  return free_circle_.radius;
}

// Returns the least compression at which the formation fits within a clearance.
double Formation::compression_for(double clearance) const {
  return std::clamp((extent_ - clearance) / (extent_ - core_radius_), 0.0, 1.0);
}

Vec2 Formation::offset_of(const FormationMember& member) const {
  return (1 - compression_) * member.home_offset + compression_ * member.file_position * file_axis_;
}

// Assigns the places in single file. Whoever is ahead stays ahead, so nobody's way into the file crosses another's.
void Formation::order_into_file(Vec2 axis) {
  file_axis_ = axis;
  std::ranges::sort(members_, {}, [&](const FormationMember& member) {
    return std::pair(dot(member.home_offset, axis), member.slot);
  });
  // A large group bunches up, since its file would otherwise reach far beyond the range at which others avoid it.
  const auto gaps = static_cast<double>(members_.size() - 1);
  const double pitch = std::min(2 * core_radius_ + kFileGapMetres, 4 * extent_ / gaps);
  for (size_t k = 0; k < members_.size(); ++k) members_[k].file_position = pitch * (static_cast<double>(k) - gaps / 2);
}

void Formation::adapt_to_clearance(double clearance, Vec2 velocity, double seconds) {
  if (arrived_ || dot(velocity, velocity) < kMinFilingSpeed * kMinFilingSpeed) return;
  const Vec2 forward = unit(velocity);
  if (compression_ == 0) order_into_file(forward);
  // A file that turns back does not swing round: the last becomes the first.
  const Vec2 axis = dot(forward, file_axis_) < 0 ? -forward : forward;
  file_axis_ = unit(file_axis_ + seconds / kSecondsToTurn * axis);
  compression_ = std::max(compression_for(clearance), compression_ - seconds / kSecondsToOpen);
}

void Formation::place_at(Vec2 centre) {
  centre_ = centre;
  compression_ = compression_for(clearance_around(centre, extent_));
  in_place_ = compression_ == 0;
  if (!in_place_) order_into_file(left_normal(unit(centre - walls_->closest_segment(centre)->closest_point(centre))));
  for (FormationMember& member : members_)
    member.at = free_position_toward(*walls_, centre + offset_of(member), member.radius, centre);
}

// Returns the end of a step toward `target` or, if that is round a corner, toward the latest point of the trail that is
// in sight.
Vec2 Formation::catch_up(const FormationMember& member, Vec2 target, double stride) const {
  for (auto trail_point = trail_.rbegin(); walls_->is_line_of_sight_blocked(member.at, target);
       target = *trail_point++) {
    if (trail_point == trail_.rend()) return free_position_toward(*walls_, member.at, member.radius, centre_);
  }
  const Vec2 step = clamp_length(target - member.at, stride);
  const Vec2 next = step_toward(*walls_, member, member.at + step);
  if (norm(next - member.at) >= norm(step) / 2 || walls_->all().empty()) return next;
  // A line of sight that grazes a post leads the body straight into it, so it steps round.
  const Vec2 along = left_normal(unit(member.at - walls_->closest_segment(member.at)->closest_point(member.at)));
  return step_toward(*walls_, member, member.at + std::copysign(norm(step), dot(along, step)) * along);
}

// Returns whether the member ends with a line of sight to the centre.
bool Formation::move_among_walls(FormationMember& member, Vec2 target, double stride) const {
  const bool is_stuck = norm(target - centre_) > 2 * extent_ + kMaxStrayMetres ||
                        (seconds_apart_ > kMaxSecondsApart && walls_->is_line_of_sight_blocked(member.at, centre_));
  const Vec2 next = is_stuck ? free_position_toward(*walls_, centre_ + offset_of(member), member.radius, centre_)
                             : step_toward(*walls_, member, target);
  const bool in_sight = !walls_->is_line_of_sight_blocked(next, centre_);
  member.at = in_sight ? next : catch_up(member, centre_, stride);
  return in_sight || !walls_->is_line_of_sight_blocked(member.at, centre_);
}

void Formation::follow(Vec2 centre, Vec2 velocity, double seconds) {
  const Vec2 before = std::exchange(centre_, centre);
  const double speed = norm(velocity);
  const double clearance = clearance_around(centre, extent_ + kLookAheadSeconds * speed);
  const double lost = clearance < clearance_ ? std::min((clearance_ - clearance) / seconds, speed) : 0;
  const double predicted_clearance = clearance - kLookAheadSeconds * lost;
  clearance_ = clearance;
  if (in_place_ && predicted_clearance >= extent_) {
    for (FormationMember& member : members_) {
      member.at = centre + member.home_offset;
      member.velocity = velocity;
    }
    return;
  }
  adapt_to_clearance(predicted_clearance, velocity, seconds);
  trail_.push_back(before);
  in_place_ = compression_ == 0;
  bool together = true;
  for (FormationMember& member : members_) {
    if (member.arrived != arrived_) {
      in_place_ = together = false;
      continue;
    }
    const Vec2 from = member.at;
    const Vec2 offset = from - before;
    const Vec2 target = centre + offset + clamp_length(offset_of(member) - offset, kRepositionSpeed * seconds);
    if (norm(from - centre) < clearance && norm(target - centre) + member.radius + kWallMarginMetres <= clearance) {
      member.at = target;
    } else if (!move_among_walls(member, target, (speed + kRepositionSpeed) * seconds)) {
      together = false;
    }
    member.velocity = velocity + (member.at - centre - offset) / seconds;
    in_place_ = in_place_ && norm(member.at - centre - member.home_offset) < 1e-6;
  }
  if (together) trail_.clear();
  seconds_apart_ = together ? 0 : seconds_apart_ + seconds;
}

void Formation::arrive() {
  if (std::exchange(arrived_, true)) return;
  arrived_at_ = centre_;
  compression_ = 0;
  in_place_ = false;
  for (FormationMember& member : members_) {
    member.home_offset = member.at - centre_;
    member.arrived = goal_ == nullptr || contains(*goal_, member.at);
    extent_ = std::max(extent_, norm(member.home_offset) + core_radius_ + kWallMarginMetres);
  }
}

void Formation::move_stragglers(double seconds) {
  if (!arrived_) return;
  const double stride = std::max(speed_, kMinFilingSpeed) * seconds;
  seconds_since_arrival_ += seconds;
  for (FormationMember& member : members_) {
    if (member.arrived) continue;
    const bool last_step = norm(arrived_at_ - member.at) <= stride || seconds_since_arrival_ > kMaxSecondsApart;
    const Vec2 next = last_step ? arrived_at_ : catch_up(member, arrived_at_, stride);
    member.velocity = (next - member.at) / seconds;
    member.at = next;
    member.arrived = next == arrived_at_ || contains(*goal_, next);
    member.home_offset = next - centre_;
    extent_ = std::max(extent_, norm(member.home_offset) + core_radius_ + kWallMarginMetres);
  }
}

}  // namespace crowdcheck
