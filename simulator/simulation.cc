// Advances a simulation from one state to the next.

#include "simulator/simulation.h"

#include <algorithm>
#include <limits>

namespace crowdcheck {

void Simulation::advance(LaneMask lanes) {
  if (lanes != lanes_ || !leaving_.empty()) {
    let_leave(lanes);
    look_round();
  }
  if (roster_.in_use() && state_ == horizon_) turn_over();
  for (size_t lane = 0; lane < kLanes; ++lane) agent_steps_[lane] += present_[lane];
  ++state_;
  for (int part = 1; part <= ticks_per_state_; ++part) {
    tick();
    if (part == ticks_per_state_ && !motion_.site->scene().crowds.empty()) let_enter();
    end_legs();
    look_round();
  }
}

void Simulation::look_round() {
  ++motion_.crowd.stamp;
  if (gridded_) {
    Floats reaches;
    for (size_t lane = 0; lane < kLanes; ++lane) reaches[lane] = reach(lane_extremes_[lane]);
    sort_into_grids(motion_.crowd, reaches, motion_.neighbours);
  } else if (social_) {
    find_neighbours(motion_.crowd, motion_.reach, motion_.neighbours);
  }
}

void Simulation::tick() {
  if (!journeys_.empty()) steer();
  if (steering_) steering_(motion_);
  const SfmParameters::Noise& noise = motion_.parameters().noise;
  const bool changes_pace = noise.stop > 0 || noise.set_off > 0;
  if ((changes_pace || noise.intent > 0) && motion_.tick % ticks_per_wander(motion_.dt) == 0) {
    if (changes_pace) change_paces(motion_);
    if (noise.intent > 0) wander(motion_);
  }
  set_driving_forces(motion_);
  if (!motion_.walls.empty()) {
    list_near_walls(motion_);
    add_wall_forces(motion_);
  }
  if (social_) gridded_ ? add_grid_forces(motion_) : add_pair_forces(motion_);
  if (!motion_.companions.empty()) add_group_forces(motion_);
  accelerate(motion_);
  narrow_contacts(motion_);
  resolve_contacts(motion_);
  move(motion_);
  ++motion_.tick;
}

void Simulation::appear(int slot, size_t lane, Vec2 at, Vec2 velocity) {
  Body& body = motion_.crowd[slot];
  body.at.set(lane, at);
  body.velocity.set(lane, velocity);
  body.present |= lane_bit(lane);
  ++present_[lane];
  if (gridded_) lane_extremes_[lane].include(body, motion_.drive(slot), lane, velocity);
  motion_.walked_since_listing = std::numeric_limits<float>::infinity();
  if (!role_of(slot).traits->goals.empty()) begin_leg(slot, lane);
}

void Simulation::remove(int slot, LaneMask lanes) {
  lanes &= motion_.crowd[slot].present;
  for (const size_t lane : EachLane(lanes)) --present_[lane];
  motion_.crowd.park(slot, lanes);
  motion_.drive(slot).seeking &= static_cast<LaneMask>(~lanes);
}

void Simulation::let_leave(LaneMask wanted) {
  for (const Link& leaver : leaving_) remove(leaver.first, leaver.lanes);
  leaving_.clear();
  if (const auto dropped = static_cast<LaneMask>(lanes_ & ~wanted); dropped != 0) {
    for (const int slot : motion_.crowd.active) remove(slot, dropped);
  }
  lanes_ &= wanted;
  std::erase_if(motion_.crowd.active, [&](int slot) { return motion_.crowd[slot].present == 0; });
}

// A party for which there is no room waits, and so do the later ones of its crowd.
void Simulation::let_enter() {
  for (const size_t lane : EachLane(lanes_)) {
    std::vector<Entrance>& entrances = entrances_[lane];
    held_up_.clear();
    for (size_t k = entrances.size(); k-- > 0 && entrances[k].state <= state_;) {
      const int role = motion_.crowd[entrances[k].first_slot].role;
      if (std::ranges::find(held_up_, role) != held_up_.end()) continue;
      if (try_entrance(entrances[k], lane)) {
        entrances.erase(entrances.begin() + static_cast<std::ptrdiff_t>(k));
      } else {
        held_up_.push_back(role);
      }
    }
  }
}

bool Simulation::try_entrance(Entrance& entrance, size_t lane) {
  constexpr int kAttempts = 40;
  std::vector<int>& active = motion_.crowd.active;
  const Role& role = role_of(entrance.first_slot);
  // Group extents need room from each other but not from the walls, so the newcomer's extent is added to everyone else.
  const double halo = motion_.drive(entrance.first_slot).halo[lane];
  occupancy_.reset(active.size(), (extremes_.radius + extremes_.halo + halo) * 1.001);
  for (const int slot : active) {
    const Body& body = motion_.crowd[slot];
    if (!has_lane(body.present, lane)) continue;
    occupancy_.add({body.at.get(lane), halo + motion_.drive(slot).halo[lane] + body.radius[lane]});
  }
  std::vector<Circle>& bodies = entering_;
  bodies.clear();
  for (int k = 0; k < entrance.size; ++k) bodies.push_back({{}, motion_.crowd[entrance.first_slot + k].radius[lane]});
  beside_.assign(bodies.size(), 1);
  beside_.front() = 0;
  // Each try has a key of its own, so that it draws new positions.
  const uint32_t name = stream_name(identity(entrance.first_slot), Purpose::kEntrance);
  RandomStream random(threefry({entrance.attempts++, name}, key(lane)), 0);
  if (!Placer(*motion_.site, role, occupancy_).scatter(bodies, beside_, kAttempts, random)) return false;

  for (size_t k = 0; k < bodies.size(); ++k) {
    const int slot = entrance.first_slot + static_cast<int>(k);
    if (motion_.crowd[slot].present == 0) active.insert(std::ranges::lower_bound(active, slot), slot);
    appear(slot, lane, bodies[k].centre, entrance.velocities[k]);
    const Itinerary* itinerary =
        journeys_.empty() ? nullptr : journeys_[static_cast<size_t>(slot)][lane].itinerary.get();
    if (itinerary != nullptr && !itinerary->lasting) require_way(*motion_.site, role, *itinerary, bodies[k].centre);
  }
  return true;
}

void Simulation::begin_leg(int slot, size_t lane) {
  const Journey& journey = journeys_[static_cast<size_t>(slot)][lane];
  const Leg& leg = journey.itinerary->legs[journey.leg];
  Drive& drive = motion_.drive(slot);
  drive.target.set(lane, leg.point);
  drive.target_reach[lane] = leg.zone ? -1 : static_cast<float>(leg.reach);
  drive.target_zone[lane] = leg.zone ? static_cast<uint32_t>(*leg.zone) : std::numeric_limits<uint32_t>::max();
  drive.aim.set(lane, motion_.crowd[slot].at.get(lane));
  drive.aim_span.set(lane, {});
  drive.seeking |= lane_bit(lane);
  drive.lost |= lane_bit(lane);
}

void Simulation::end_legs() {
  // Someone may be at the end of the next leg too, so it goes on until nobody is.
  while (!journeys_.empty()) {
    find_leg_ends(motion_, leg_ends_);
    if (leg_ends_.empty()) return;
    for (const auto& [slot, unused, lanes] : leg_ends_) {
      for (const size_t lane : EachLane(lanes)) {
        if (Journey& journey = journeys_[static_cast<size_t>(slot)][lane];
            ++journey.leg < journey.itinerary->legs.size()) {
          begin_leg(slot, lane);
          continue;
        }
        Drive& drive = motion_.drive(slot);
        drive.seeking &= static_cast<LaneMask>(~lane_bit(lane));
        drive.heading.set(lane, {});
        motion_.crowd[slot].arrived |= lane_bit(lane);
        if (role_of(slot).traits->leaves) leaving_.push_back({slot, 0, lane_bit(lane)});
      }
    }
  }
}

void Simulation::steer() {
  const LaneMask due = motion_.tick % kTicksPerLookUp == 0 ? kAllLanes : 0;
  for (const int slot : motion_.crowd.active) {
    Drive& drive = motion_.drive(slot);
    const Floats2& at = motion_.crowd[slot].at;
    for (const size_t lane : EachLane(drive.seeking & (drive.lost | due))) {
      const Journey& journey = journeys_[static_cast<size_t>(slot)][lane];
      const Route& route = *journey.itinerary->legs[journey.leg].route;
      // Someone who is pressed into a position from which no waypoint can be seen keeps the one that they had.
      if (const Aim* aim = route_cache_.aim(route, journey.itinerary->lasting, at.get(lane))) {
        drive.aim.set(lane, aim->a);
        drive.aim_span.set(lane, aim->b - aim->a);
      }
    }
    drive.lost = 0;
  }
}

}  // namespace crowdcheck
