#include "report/html/animation.h"

#include <algorithm>
#include <span>

#include "base/state_time.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::report {
namespace {

constexpr size_t kMaxAnimationFrames = 2500;
constexpr size_t kMinAnimationFrames = 60;  // People are left out before the frames fall below this.
// A segment's id and other fields take as much space as so many positions.
constexpr size_t kSegmentOverheadPoints = 20;

}  // namespace

AnimationBuilder::AnimationBuilder(AnimationInput animation_input, size_t max_points)
    : animation_input_(std::move(animation_input)), max_segments_(max_points / kSegmentOverheadPoints) {
  animation_.state_stride = std::max(subsampling_stride(animation_input_.states, kMaxAnimationFrames),
                                     std::min(subsampling_stride(animation_input_.sightings, max_points),
                                              subsampling_stride(animation_input_.states, kMinAnimationFrames)));
  animation_.person_stride =
      std::max(subsampling_stride(animation_input_.sightings / animation_.state_stride, max_points),
               subsampling_stride(animation_input_.people, max_segments_));
}

bool AnimationBuilder::begin_state(size_t state, double time) {
  const bool is_kept = state % animation_.state_stride == 0 || state + 1 == animation_input_.states ||
                       animation_input_.key_states.contains(state);
  if (is_kept) animation_.times.push_back(time);
  return is_kept;
}

void AnimationBuilder::add(int person, const std::string& id, const std::string& group, double radius, Vec2 at) {
  if (static_cast<size_t>(person) % animation_.person_stride != 0 && !animation_input_.key_people.contains(person))
    return;
  const size_t frame = animation_.times.size() - 1;
  const auto [latest, is_new] = latest_segments_.try_emplace(person, animation_.segments.size());
  if (!is_new) {
    Animation::TrackSegment& segment = animation_.segments[latest->second];
    if (segment.first_frame + segment.points.size() == frame) return segment.points.push_back(at);
    // Tracks with many gaps would otherwise fill the page with repeated ids.
    animation_.omits_reappearances = animation_.omits_reappearances || animation_.segments.size() >= 2 * max_segments_;
    if (animation_.omits_reappearances) return;
    latest->second = animation_.segments.size();
  }
  animation_.segments.push_back({id, group, radius, frame, {at}});
}

Animation animate_tracks(const Tracks& tracks, size_t first, size_t count, double time_origin,
                         AnimationBuilder::AnimationInput keys, size_t max_points) {
  const std::span<const Frame> frames = std::span(tracks.frames).subspan(first, count);
  std::set<int> seen;
  for (const Frame& frame : frames) {
    keys.sightings += frame.sightings.size();
    for (const PersonSighting& sighting : frame.sightings) seen.insert(sighting.person);
  }
  keys.states = count;
  keys.people = seen.size();
  AnimationBuilder builder(std::move(keys), max_points);
  const double default_radius = PersonTraits().radius.centre();
  for (size_t state = 0; state < count; ++state) {
    if (!builder.begin_state(state, elapsed_seconds(time_origin, frames[state].time))) continue;
    for (const PersonSighting& sighting : frames[state].sightings) {
      const TrackedPerson& person = tracks.people[static_cast<size_t>(sighting.person)];
      builder.add(sighting.person, person.id, person.group, person.radius.value_or(default_radius), sighting.position);
    }
  }
  return builder.take();
}

}  // namespace crowdcheck::report
