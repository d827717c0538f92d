#include "models/groups/fusion.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace crowdcheck {
namespace {

// Companions' waypoints that are closer than this count as one place, with a spot there for each of them.
constexpr double kSamePlace = 1.5;

// A person whose preferred velocity differs from the group's by more than this many m/s is parting from it.
constexpr double kSamePace = 1;

// The gap in metres between the members of a party that arrives, as when a crowd is placed.
constexpr double kElbowRoom = 0.3;

bool is_same_way(const Itinerary* a, const Itinerary* b) {
  if (a == b || a == nullptr || b == nullptr) return a == b;
  return std::ranges::equal(a->legs, b->legs, [](const Leg& first, const Leg& second) {
    return first.zone == second.zone && norm(first.point - second.point) <= kSamePlace;
  });
}

// Returns a point of the sunflower spiral. Any number of its first points fill a disc evenly, at least 1 apart.
Vec2 sunflower_seed(size_t index, double turned) {
  constexpr double kGoldenAngle = 2.399963229728653;
  const auto k = static_cast<double>(index);
  const double angle = turned + kGoldenAngle * k;
  return 0.65 * std::sqrt(k + 0.5) * Vec2{std::cos(angle), std::sin(angle)};
}

}  // namespace

std::span<const Walker> Fusion::fuse(std::span<const Walker> people, std::span<std::vector<Party>> parties,
                                     std::span<const int> first_slots) {
  formations_.clear();
  cargo_.assign(static_cast<size_t>(first_slots.back()), {});
  const size_t named = site_->scene().people.size();
  fuse_named(people.first(named));
  size_t first = named;
  for (size_t k = 0; k < parties.size(); ++k) {
    const size_t count = head_count(parties[k]);
    fuse_crowd(people.subspan(first, count), parties[k], first_slots[named + k]);
    first += count;
  }
  return particles_;
}

void Fusion::fuse_named(std::span<const Walker> people) {
  particles_.assign(people.begin(), people.end());
  std::map<uint32_t, std::vector<Member>> groups;
  for (size_t k = 0; k < people.size(); ++k) {
    cargo_[k].person = static_cast<int>(k);
    if (people[k].grouped) groups[people[k].group].push_back({&people[k], static_cast<int>(k)});
  }
  const auto leaves = [&](const Member& member) {
    return site_->scene().people[static_cast<size_t>(member.slot)].leaves;
  };
  for (auto& [group, members] : groups) {
    members_ = std::move(members);
    if (std::ranges::any_of(members_, leaves) && !std::ranges::all_of(members_, leaves)) continue;
    const std::optional<Walker> whole = fuse_members(true);
    if (!whole) continue;
    for (const Member& member : members_) particles_[static_cast<size_t>(member.slot)].carried = true;
    const auto slot = static_cast<size_t>(widest().slot);
    particles_[slot] = *whole;
    cargo_[slot] = {.formation = static_cast<int>(formations_.size()) - 1};
  }
}

void Fusion::fuse_crowd(std::span<const Walker> people, std::vector<Party>& parties, int first_slot) {
  std::vector<Party> fused;
  uint32_t count = 0;
  const auto add = [&](const Walker& particle, Cargo cargo) {
    particles_.push_back(particle);
    cargo_[static_cast<size_t>(first_slot) + count++] = cargo;
    ++fused.back().size;
  };
  members_.clear();
  for (size_t k = 0; k < parties.size(); ++k) {
    const Party& party = parties[k];
    for (uint32_t index = party.first; index < party.first + party.size; ++index) {
      members_.push_back({&people[index], first_slot + static_cast<int>(index)});
    }
    // A crowd with a named group is drawn one person at a time, so consecutive parties can be of one group.
    const bool more = k + 1 < parties.size() && parties[k + 1].state == 0 &&
                      people[parties[k + 1].first].group == people[party.first].group;
    if (more) continue;
    fused.push_back({count, 0, party.state});
    if (const std::optional<Walker> whole = fuse_members(party.state == 0)) {
      add(*whole, {.formation = static_cast<int>(formations_.size()) - 1});
    } else {
      for (const Member& member : members_) add(*member.walker, {.person = member.slot});
    }
    members_.clear();
  }
  parties = std::move(fused);
}

std::optional<Walker> Fusion::fuse_members(bool placed) {
  if (members_.size() < 2) return std::nullopt;
  Walker whole = mean_walker();
  if (!can_walk_as(whole, placed)) return std::nullopt;
  std::vector<Rider> riders = seat(whole, placed);
  const auto size = static_cast<double>(riders.size());
  double squares = 0;
  for (const Rider& rider : riders) squares += dot(rider.place, rider.place);
  whole.halo = std::sqrt(squares / size);
  // A larger group reacts more slowly. The reaction time grows only as the fourth root of the size, so that a large
  // group can still take a corner.
  whole.slowness = std::sqrt(std::sqrt(size));
  // Repulsion between equal groups then grows as their driving force does, so they come as close as two people do.
  whole.heft = std::sqrt(size / whole.slowness);
  const std::optional<size_t> goal = whole.itinerary ? whole.itinerary->legs.back().zone : std::nullopt;
  formations_.emplace_back(site_->walls(), std::move(riders), whole.at, whole.speed,
                           goal ? &site_->scene().zones[*goal].shape : nullptr);
  return whole;
}

// The particle takes this member's body and route, which are wide enough for everyone else too.
const Fusion::Member& Fusion::widest() const {
  return *std::ranges::max_element(members_, {}, [](const Member& member) { return member.walker->radius; });
}

Walker Fusion::mean_walker() const {
  const auto mean = [&]<typename Value>(Value Walker::*field) {
    Value sum = {};
    for (const Member& member : members_) sum += member.walker->*field;
    return sum / static_cast<double>(members_.size());
  };
  Walker whole = *widest().walker;
  whole.at = mean(&Walker::at);
  whole.velocity = mean(&Walker::velocity);
  whole.speed = mean(&Walker::speed);
  whole.top_speed = mean(&Walker::top_speed);
  whole.wander = mean(&Walker::wander);
  whole.wander_limit = mean(&Walker::wander_limit);
  whole.mass = 0;
  Vec2 preferred;
  for (const Member& member : members_) {
    whole.mass += member.walker->mass;
    whole.start = std::max(whole.start, member.walker->start);
    preferred += member.walker->speed * member.walker->heading;
  }
  whole.heading = unit(preferred);
  if (!whole.itinerary) whole.speed = norm(preferred) / static_cast<double>(members_.size());
  return whole;
}

bool Fusion::can_walk_as(const Walker& whole, bool placed) const {
  const Walls& walls = site_->walls();
  if (placed && !walls.has_room(whole.at, 2 * kLeastClearance)) return false;
  // This is 1.5 m beyond where the cohesion of individuals sets in.
  const double farthest = 1 + static_cast<double>(members_.size()) / 2;
  return std::ranges::all_of(members_, [&](const Member& member) {
    const Walker& own = *member.walker;
    if (placed && (norm(own.at - whole.at) > farthest || walls.separate(own.at, whole.at))) return false;
    return is_same_way(own.itinerary.get(), whole.itinerary.get()) &&
           norm(own.speed * own.heading - whole.speed * whole.heading) <= kSamePace;
  });
}

std::vector<Rider> Fusion::seat(const Walker& whole, bool placed) const {
  std::vector<Rider> riders;
  riders.reserve(members_.size());
  Vec2 centre;
  for (const auto& [walker, slot] : members_) {
    const Vec2 at = placed ? walker->at : (2 * whole.radius + kElbowRoom) * sunflower_seed(riders.size(), whole.group);
    riders.push_back({slot, walker->radius, {}, at, walker->velocity});
    centre += at / static_cast<double>(members_.size());
  }
  for (Rider& rider : riders) rider.place = rider.at - centre;
  return riders;
}

}  // namespace crowdcheck
