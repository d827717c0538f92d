#include "models/groups/formation.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace crowdcheck {
namespace {

// The speed in m/s at which members change place, which is enough to form a file on the way to a door.
constexpr double kShuffleSpeed = 1.5;
constexpr double kFileGap = 0.2;  // The gap between bodies in single file.
// The time to spread out from single file, so that the last member is through a door first.
constexpr double kSecondsToOpen = 2;
constexpr double kSecondsToTurn = 0.3;
// In m/s. A slower group has no direction to form a file in, and keeps its shape.
constexpr double kLeastWalk = 0.2;
// The margin keeps a body clear after its centre is rounded to single precision.
constexpr double kWallSpare = 1e-3;
constexpr double kLookAhead = 0.6;  // A group starts to form a file this long before the room runs out.

// Members do not find routes of their own. One who is stuck, say behind bollards, is put back in the group when this
// many metres beyond its edge, or after this many seconds out of its sight.
constexpr double kLeash = 3;
constexpr double kPatience = 10;

// Returns a position at or close to `target` where a body touches no wall and has a line of sight to `anchor`, if there
// is one.
std::optional<Vec2> spot_near(const Walls& walls, Vec2 wish, double radius, Vec2 anchor) {
  for (int round = 0; round < 4; ++round) {
    const Wall* wall = walls.closest(wish);
    const double depth = wall != nullptr ? radius + kWallSpare - wall->distance(wish) : 0;
    if (depth < kWallSpare / 2) return walls.separate(wish, anchor) ? std::nullopt : std::optional(wish);
    wish += depth * unit(wish - wall->closest(wish));
  }
  return std::nullopt;
}

// Returns such a position, moving toward the anchor as far as needed. The simulator has found room there for the widest
// member.
Vec2 draw_in(const Walls& walls, Vec2 wish, double radius, Vec2 anchor) {
  constexpr int kSteps = 16;
  for (int step = 0; step < kSteps; ++step) {
    const Vec2 trial = wish + static_cast<double>(step) / kSteps * (anchor - wish);
    if (const std::optional<Vec2> spot = spot_near(walls, trial, radius, anchor)) return *spot;
  }
  return anchor;
}

// Returns the end of as much of the step to `target` as the walls allow, sliding along them.
Vec2 step_toward(const Walls& walls, const Rider& rider, Vec2 wish) {
  for (const double share : {1.0, 0.5, 0.25}) {
    const Vec2 trial = rider.at + share * (wish - rider.at);
    if (const std::optional<Vec2> spot = spot_near(walls, trial, rider.radius, rider.at)) return *spot;
  }
  return rider.at;
}

}  // namespace

Formation::Formation(const Walls& walls, std::vector<Rider> riders, Vec2 centre, double speed, const Shape* goal)
    : walls_(&walls), riders_(std::move(riders)), centre_(centre), speed_(speed), goal_(goal) {
  for (const Rider& rider : riders_) core_ = std::max(core_, rider.radius);
  for (const Rider& rider : riders_) extent_ = std::max(extent_, norm(rider.place) + core_ + kWallSpare);
}

// Returns the distance from `centre` to the walls. It is exact if it is less than `enough`, and otherwise a lower
// bound, so that in the open the walls are seldom searched.
double Formation::room_round(Vec2 centre, double enough) {
  const double at_least = clear_.radius - norm(centre - clear_.centre);
  if (at_least >= enough) return at_least;
  clear_ = {centre, walls_->clearance(centre)};
  return clear_.radius;
}

// Returns the least compression at which the formation fits within a clearance.
double Formation::squeeze_for(double room) const { return std::clamp((extent_ - room) / (extent_ - core_), 0.0, 1.0); }

Vec2 Formation::offset_of(const Rider& rider) const {
  return (1 - squeeze_) * rider.place + squeeze_ * rider.in_file * axis_;
}

// Assigns the places in single file. Whoever is ahead stays ahead, so nobody's way into the file crosses another's.
void Formation::line_up(Vec2 axis) {
  axis_ = axis;
  std::ranges::sort(riders_, {}, [&](const Rider& rider) { return std::pair(dot(rider.place, axis), rider.slot); });
  // A large group bunches up, since its file would otherwise reach far beyond the range at which others avoid it.
  const auto gaps = static_cast<double>(riders_.size() - 1);
  const double pitch = std::min(2 * core_ + kFileGap, 4 * extent_ / gaps);
  for (size_t k = 0; k < riders_.size(); ++k) riders_[k].in_file = pitch * (static_cast<double>(k) - gaps / 2);
}

void Formation::adapt(double room, Vec2 velocity, double seconds) {
  if (arrived_ || dot(velocity, velocity) < kLeastWalk * kLeastWalk) return;
  const Vec2 forward = unit(velocity);
  if (squeeze_ == 0) line_up(forward);
  // A file that turns back does not swing round: the last becomes the first.
  const Vec2 axis = dot(forward, axis_) < 0 ? -forward : forward;
  axis_ = unit(axis_ + seconds / kSecondsToTurn * axis);
  squeeze_ = std::max(squeeze_for(room), squeeze_ - seconds / kSecondsToOpen);
}

void Formation::enter(Vec2 centre) {
  centre_ = centre;
  squeeze_ = squeeze_for(room_round(centre, extent_));
  in_place_ = squeeze_ == 0;
  if (!in_place_) line_up(left_normal(unit(centre - walls_->closest(centre)->closest(centre))));
  for (Rider& rider : riders_) rider.at = draw_in(*walls_, centre + offset_of(rider), rider.radius, centre);
}

// Returns the end of a step toward `target` or, if that is round a corner, toward the latest point of the trail that is
// in sight.
Vec2 Formation::catch_up(const Rider& rider, Vec2 target, double stride) const {
  for (auto crumb = trail_.rbegin(); walls_->separate(rider.at, target); target = *crumb++) {
    if (crumb == trail_.rend()) return draw_in(*walls_, rider.at, rider.radius, centre_);
  }
  const Vec2 step = at_most(target - rider.at, stride);
  const Vec2 next = step_toward(*walls_, rider, rider.at + step);
  if (norm(next - rider.at) >= norm(step) / 2 || walls_->all().empty()) return next;
  // A line of sight that grazes a post leads the body straight into it, so it steps round.
  const Vec2 along = left_normal(unit(rider.at - walls_->closest(rider.at)->closest(rider.at)));
  return step_toward(*walls_, rider, rider.at + std::copysign(norm(step), dot(along, step)) * along);
}

// Returns whether the member ends with a line of sight to the centre.
bool Formation::move_among_walls(Rider& rider, Vec2 wish, double stride) const {
  const bool caught =
      norm(wish - centre_) > 2 * extent_ + kLeash || (waited_ > kPatience && walls_->separate(rider.at, centre_));
  const Vec2 next =
      caught ? draw_in(*walls_, centre_ + offset_of(rider), rider.radius, centre_) : step_toward(*walls_, rider, wish);
  const bool in_sight = !walls_->separate(next, centre_);
  rider.at = in_sight ? next : catch_up(rider, centre_, stride);
  return in_sight || !walls_->separate(rider.at, centre_);
}

void Formation::follow(Vec2 centre, Vec2 velocity, double seconds) {
  const Vec2 before = std::exchange(centre_, centre);
  const double speed = norm(velocity);
  const double room = room_round(centre, extent_ + kLookAhead * speed);
  const double lost = room < room_ ? std::min((room_ - room) / seconds, speed) : 0;
  const double room_soon = room - kLookAhead * lost;
  room_ = room;
  if (in_place_ && room_soon >= extent_) {
    for (Rider& rider : riders_) {
      rider.at = centre + rider.place;
      rider.velocity = velocity;
    }
    return;
  }
  adapt(room_soon, velocity, seconds);
  trail_.push_back(before);
  in_place_ = squeeze_ == 0;
  bool together = true;
  for (Rider& rider : riders_) {
    if (rider.arrived != arrived_) {
      in_place_ = together = false;
      continue;
    }
    const Vec2 from = rider.at;
    const Vec2 offset = from - before;
    const Vec2 wish = centre + offset + at_most(offset_of(rider) - offset, kShuffleSpeed * seconds);
    if (norm(from - centre) < room && norm(wish - centre) + rider.radius + kWallSpare <= room) {
      rider.at = wish;
    } else if (!move_among_walls(rider, wish, (speed + kShuffleSpeed) * seconds)) {
      together = false;
    }
    rider.velocity = velocity + (rider.at - centre - offset) / seconds;
    in_place_ = in_place_ && norm(rider.at - centre - rider.place) < 1e-6;
  }
  if (together) trail_.clear();
  waited_ = together ? 0 : waited_ + seconds;
}

void Formation::arrive() {
  if (std::exchange(arrived_, true)) return;
  arrived_at_ = centre_;
  squeeze_ = 0;
  in_place_ = false;
  for (Rider& rider : riders_) {
    rider.place = rider.at - centre_;
    rider.arrived = goal_ == nullptr || contains(*goal_, rider.at);
    extent_ = std::max(extent_, norm(rider.place) + core_ + kWallSpare);
  }
}

void Formation::bring_in_stragglers(double seconds) {
  if (!arrived_) return;
  const double stride = std::max(speed_, kLeastWalk) * seconds;
  since_arrival_ += seconds;
  for (Rider& rider : riders_) {
    if (rider.arrived) continue;
    const bool last_step = norm(arrived_at_ - rider.at) <= stride || since_arrival_ > kPatience;
    const Vec2 next = last_step ? arrived_at_ : catch_up(rider, arrived_at_, stride);
    rider.velocity = (next - rider.at) / seconds;
    rider.at = next;
    rider.arrived = next == arrived_at_ || contains(*goal_, next);
    rider.place = next - centre_;
    extent_ = std::max(extent_, norm(rider.place) + core_ + kWallSpare);
  }
}

}  // namespace crowdcheck
