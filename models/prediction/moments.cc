#include "models/prediction/moments.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "models/observed.h"

namespace crowdcheck {
namespace {

// Copies only the frames of the last `seconds` up to `frame`, so that a forecast cannot use anything else.
Tracks seen_span(const Tracks& tracks, size_t frame, double seconds) {
  size_t first = frame;
  while (first > 0 && tracks.frames[frame].time - tracks.frames[first - 1].time < seconds + tracks.interval / 2)
    --first;
  std::vector<int> in_view;
  for (size_t k = first; k <= frame; ++k) {
    for (const Sighting& sighting : tracks.frames[k].sightings) in_view.push_back(sighting.person);
  }
  std::ranges::sort(in_view);
  in_view.erase(std::unique(in_view.begin(), in_view.end()), in_view.end());

  Tracks seen = {{}, {}, tracks.interval, tracks.has_velocity, tracks.has_pressure, tracks.groups_known};
  for (const int person : in_view) seen.people.push_back(tracks.people[static_cast<size_t>(person)]);
  for (size_t k = first; k <= frame; ++k) {
    for (Sighting& sighting : seen.frames.emplace_back(tracks.frames[k]).sightings) {
      sighting.person = static_cast<int>(std::ranges::lower_bound(in_view, sighting.person) - in_view.begin());
    }
  }
  return seen;
}

std::vector<Moment::Truth> truths_at(const Tracks& tracks, size_t frame, const Protocol& protocol) {
  std::vector<Moment::Truth> truths;
  const Frame& now = tracks.frames[frame];
  for (size_t index = 0; index < now.sightings.size(); ++index) {
    std::vector<Vec2> path;
    for (int sample = 1 - protocol.seen; sample <= protocol.predicted; ++sample) {
      const std::optional<Vec2> at =
          position_at(tracks, now.sightings[index].person, now.time + sample * protocol.every);
      if (!at) break;
      if (sample > 0) path.push_back(*at);
    }
    if (std::ssize(path) == protocol.predicted) truths.push_back({index, std::move(path)});
  }
  return truths;
}

}  // namespace

void validate(const Protocol& protocol) {
  constexpr int kMostSamples = 1000;
  if (protocol.seen < 2 || protocol.seen > kMostSamples) {
    throw Error(fmt::format("--seen must be from 2 to {} samples, not {}", kMostSamples, protocol.seen));
  }
  if (protocol.predicted < 1 || protocol.predicted > kMostSamples) {
    throw Error(fmt::format("--predicted must be from 1 to {} samples, not {}", kMostSamples, protocol.predicted));
  }
  if (!(protocol.every >= 0.01 && protocol.every <= kStepRange.most)) {
    throw Error(fmt::format("--every must be from 0.01 to {} seconds, not {}", kStepRange.most, protocol.every));
  }
}

std::vector<Moment> cut_moments(const Tracks& tracks, const Protocol& protocol) {
  std::vector<Moment> moments;
  for (size_t frame = 0; frame < tracks.frames.size(); ++frame) {
    const double time = tracks.frames[frame].time;
    if (!moments.empty() && time - moments.back().time < protocol.every - tracks.interval / 2) continue;
    std::vector<Moment::Truth> truths = truths_at(tracks, frame, protocol);
    if (truths.empty()) continue;
    Tracks seen = seen_span(tracks, frame, (protocol.seen - 1) * protocol.every);
    std::unordered_set<std::string> ids;
    for (const TrackedPerson& person : seen.people) ids.insert(person.id);
    infer_groups(seen, seen.frames.size() - 1, ids);
    moments.push_back({time, observed_people(seen, seen.frames.size() - 1), std::move(truths)});
  }
  return moments;
}

Scene scene_at(const Scene& place, const Moment& moment) {
  Scene scene = place;
  std::erase_if(scene.people, [](const Person& person) { return person.observed; });
  scene.people.insert(scene.people.begin(), moment.people.begin(), moment.people.end());
  return scene;
}

size_t count_person_windows(const RecordedSite& site) {
  size_t count = 0;
  for (const Moment& moment : site.moments) count += moment.truths.size();
  return count;
}

}  // namespace crowdcheck
