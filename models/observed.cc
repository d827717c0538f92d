#include "models/observed.h"

#include <algorithm>

#include "models/inference/groups.h"

namespace crowdcheck {
namespace {

// Where someone was before being out of view for longer than this says nothing about how they move now.
constexpr double kLongestAbsenceSeconds = 10;

const Sighting* sighting_in(const Frame& frame, int person) {
  const auto found = std::ranges::lower_bound(frame.sightings, person, {}, &Sighting::person);
  return found != frame.sightings.end() && found->person == person ? &*found : nullptr;
}

}  // namespace

Vec2 velocity_from_past(const Tracks& tracks, size_t frame, int person) {
  const Frame& now = tracks.frames[frame];
  const Sighting* latest = sighting_in(now, person);
  if (latest == nullptr) return {};
  for (size_t earlier = frame; earlier-- > 0;) {
    const double elapsed = now.time - tracks.frames[earlier].time;
    if (const Sighting* before = sighting_in(tracks.frames[earlier], person))
      return (latest->at - before->at) / elapsed;
    if (elapsed > kLongestAbsenceSeconds) break;
  }
  return {};
}

std::vector<Person> observed_people(const Tracks& tracks, size_t frame) {
  std::vector<Person> people;
  for (const Sighting& sighting : tracks.frames[frame].sightings) {
    const TrackedPerson& tracked = tracks.people[static_cast<size_t>(sighting.person)];
    Vec2 velocity = tracks.has_velocity ? sighting.velocity : velocity_from_past(tracks, frame, sighting.person);
    // A tracker that swaps two ids makes a jump that no scene may hold.
    const double speed = std::min(norm(velocity), kSpeedRange.most);
    if (speed < norm(velocity)) velocity = speed * unit(velocity);

    Person& person = people.emplace_back();
    person.name = tracked.id;
    person.group = tracked.group;
    person.tags = tracked.tags;
    if (tracked.radius) person.radius = Distribution::fixed(*tracked.radius);
    person.at = RandomVec2::fixed(sighting.at);
    person.velocity = RandomVec2::fixed(velocity);
    person.speed = Distribution::fixed(speed);
    person.observed = true;
  }
  return people;
}

void clear_groups(Tracks& tracks) {
  for (TrackedPerson& person : tracks.people) person.group.clear();
  tracks.groups_known = true;
}

void infer_groups(Tracks& tracks, size_t frame, const std::unordered_set<std::string>& taken) {
  if (tracks.groups_known) return;
  const IdGroups groups = find_groups_at(tracks, frame).groups;
  for (size_t i = 0; i < groups.size(); ++i) {
    std::string name = "group" + std::to_string(i + 1);
    while (taken.contains(name)) name += '_';
    for (const int64_t person : groups[i]) tracks.people[static_cast<size_t>(person)].group = name;
  }
}

}  // namespace crowdcheck
