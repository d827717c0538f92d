#include "training/walkers/clips.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "models/recordings/observed_people.h"

namespace crowdcheck::training {
namespace {

constexpr double kClipSeconds = ClipSampler::kSteps * kPaceSeconds;
constexpr double kTrainedShare = 0.85;

std::set<int> people_between(const Tracks& tracks, size_t frame, double until) {
  std::set<int> people;
  for (; frame < tracks.frames.size() && tracks.frames[frame].time <= until; ++frame) {
    for (const PersonSighting& sighting : tracks.frames[frame].sightings) people.insert(sighting.person);
  }
  return people;
}

// A simulated run records a person's velocity as they appear. In other recordings it takes a second sample to know it.
std::optional<Vec2> first_pace(const Tracks& tracks, int person, double time) {
  if (!tracks.has_velocity) return std::nullopt;
  const auto frame = std::ranges::lower_bound(tracks.frames, time - tracks.interval / 2, {}, &Frame::time);
  if (frame == tracks.frames.end()) return std::nullopt;
  const auto sighting = std::ranges::find(frame->sightings, person, &PersonSighting::person);
  return sighting != frame->sightings.end() ? std::optional(sighting->velocity) : std::nullopt;
}

}  // namespace

ClipSampler::ClipSampler(std::span<const TrainingRecording> recordings, bool with_goals) : with_goals_(with_goals) {
  for (const TrainingRecording& recording : recordings) {
    ClipSource& source = *sources_.emplace_back(std::make_unique<ClipSource>(recording));
    if (with_goals) infer_goals(source);
    add_starts(source);
  }
  if (training_.empty() || validation_.empty()) {
    throw Error(
        fmt::format("there is too little to learn from: someone must stay in view for {:.1f} s in the first {:.0f}% of "
                    "a recording, "
                    "and someone in the rest, which is kept for validation",
                    kClipSeconds, 100 * kTrainedShare));
  }
}

void ClipSampler::add_starts(const ClipSource& source) {
  const Tracks& tracks = source.tracks;
  std::vector<size_t> frames;
  for (size_t k = 0; k < tracks.frames.size(); ++k) {
    const Frame& frame = tracks.frames[k];
    if (!frames.empty() && frame.time - tracks.frames[frames.back()].time < kPaceSeconds - tracks.interval / 2)
      continue;
    const auto stays = [&](const PersonSighting& one) {
      return position_at(tracks, one.person, frame.time + kClipSeconds).has_value();
    };
    if (std::ranges::any_of(frame.sightings, stays)) frames.push_back(k);
  }
  if (frames.empty()) return;
  const double split =
      tracks.frames[frames[static_cast<size_t>(kTrainedShare * static_cast<double>(frames.size()))]].time;
  for (const size_t frame : frames) {
    const double time = tracks.frames[frame].time;
    if (time + kClipSeconds < split) training_.push_back({&source, frame, split});
    if (time >= split) validation_.push_back({&source, frame, std::numeric_limits<double>::infinity()});
  }
}

// A person's preferred speed is taken to be the upper quartile of their speeds while they walk.
void ClipSampler::infer_goals(ClipSource& source) {
  constexpr double kWalkingSpeed = 0.1;
  const Tracks& tracks = source.tracks;
  source.inferred_goals.resize(tracks.people.size());
  std::vector<std::vector<double>> speeds(tracks.people.size());
  for (const Frame& frame : tracks.frames) {
    for (const PersonSighting& sighting : frame.sightings) {
      const auto person = static_cast<size_t>(sighting.person);
      source.inferred_goals[person].goal = sighting.position;
      const std::optional<Vec2> before = position_at(tracks, sighting.person, frame.time - kPaceSeconds);
      const double speed = norm(sighting.position - before.value_or(sighting.position)) / kPaceSeconds;
      if (speed > kWalkingSpeed) speeds[person].push_back(speed);
    }
  }
  const VisibilityGraph& visibility_graph =
      source.visibility_graph.emplace(source.surroundings.walls, PersonTraits().radius.centre(), Vec2{1, 0});
  for (size_t person = 0; person < speeds.size(); ++person) {
    if (speeds[person].empty()) continue;
    std::ranges::sort(speeds[person]);
    InferredGoal& inferred = source.inferred_goals[person];
    inferred.speed = speeds[person][speeds[person].size() * 3 / 4];
    inferred.route.emplace(visibility_graph, inferred.goal);
  }
}

Vec2 ClipSampler::preferred_velocity_at(const InferredGoal& inferred, Vec2 at) {
  constexpr double kArrivedMetres = 0.3;
  if (!inferred.route || norm(inferred.goal - at) < kArrivedMetres) return {};
  const Waypoint* aim = inferred.route->next_waypoint(at);
  return inferred.speed * unit((aim != nullptr ? aim->closest_point(at) : inferred.goal) - at);
}

void ClipSampler::add_person(const ClipStart& start, const Augmentation& augmentation, int person, RandomStream& random,
                             Clip& clip) {
  const Tracks& tracks = start.source->tracks;
  const auto time_of = [&](size_t step) {
    return tracks.frames[start.frame].time + static_cast<double>(step) * augmentation.tempo * kPaceSeconds;
  };
  const auto place_at = [&](size_t step) {
    std::optional<Vec2> at = time_of(step) < start.until ? position_at(tracks, person, time_of(step)) : std::nullopt;
    if (at && augmentation.jitter > 0) *at += augmentation.jitter * random.normal2();
    return at;
  };
  learned::AgentState agent;
  std::optional<Vec2> before = place_at(0);
  for (size_t step = 1; step <= kSteps; ++step) {
    const std::optional<Vec2> at = place_at(step);
    if (!at || !before) agent.pace_count = 0;
    if (at) {
      const std::optional<Vec2> pace =
          before ? (*at - *before) / kPaceSeconds : first_pace(tracks, person, time_of(step));
      if (pace) agent.add_pace(clamp_length(*pace, kSpeedRange.most));
      agent.at = *at;
      if (!start.source->inferred_goals.empty())
        agent.preferred_velocity =
            preferred_velocity_at(start.source->inferred_goals[static_cast<size_t>(person)], *at);
      agent.update_frame(augmentation.mirrored);
    }
    clip.steps[step - 1].push_back(agent);
    before = at;
  }
}

Clip ClipSampler::cut(const ClipStart& start, const Augmentation& augmentation, RandomStream& random) {
  const Tracks& tracks = start.source->tracks;
  const double until = tracks.frames[start.frame].time + augmentation.tempo * kClipSeconds;
  Clip clip = {std::vector<std::vector<learned::AgentState>>(kSteps), &start.source->surroundings};
  for (const int person : people_between(tracks, start.frame, until))
    add_person(start, augmentation, person, random, clip);
  return clip;
}

Clip ClipSampler::draw(RandomStream& random) const {
  constexpr double kRetimedShare = 0.2;
  constexpr double kJitteredShare = 0.25;
  constexpr double kMaxJitterMetres = 0.05;
  const ClipStart& start = training_[static_cast<size_t>(random.uniform() * static_cast<double>(training_.size()))];
  Augmentation augmentation;
  if (!with_goals_) {
    augmentation.mirrored = random.uniform() < 0.5;
    if (random.uniform() < kRetimedShare) augmentation.tempo = random.uniform(0.7, 1.8);
    if (random.uniform() < kJitteredShare) augmentation.jitter = random.uniform(0, kMaxJitterMetres);
  }
  return cut(start, augmentation, random);
}

std::vector<Clip> ClipSampler::validation(size_t most) const {
  RandomStream unused({}, 0);
  std::vector<Clip> clips(std::min(most, validation_.size()));
  for (size_t k = 0; k < clips.size(); ++k)
    clips[k] = cut(validation_[k * validation_.size() / clips.size()], {}, unused);
  return clips;
}

}  // namespace crowdcheck::training
