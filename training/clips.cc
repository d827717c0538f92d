#include "training/clips.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "models/observed.h"

namespace crowdcheck::training {
namespace {

constexpr double kClipSeconds = Clips::kSteps * kPaceSeconds;
constexpr double kTrainedShare = 0.85;

std::set<int> people_between(const Tracks& tracks, size_t frame, double until) {
  std::set<int> people;
  for (; frame < tracks.frames.size() && tracks.frames[frame].time <= until; ++frame) {
    for (const Sighting& sighting : tracks.frames[frame].sightings) people.insert(sighting.person);
  }
  return people;
}

// A simulated run records a person's velocity as they appear. In other recordings it takes a second sample to know it.
std::optional<Vec2> first_pace(const Tracks& tracks, int person, double time) {
  if (!tracks.has_velocity) return std::nullopt;
  const auto frame = std::ranges::lower_bound(tracks.frames, time - tracks.interval / 2, {}, &Frame::time);
  if (frame == tracks.frames.end()) return std::nullopt;
  const auto sighting = std::ranges::find(frame->sightings, person, &Sighting::person);
  return sighting != frame->sightings.end() ? std::optional(sighting->velocity) : std::nullopt;
}

}  // namespace

Clips::Clips(std::span<const Lesson> lessons, bool wishes) : wishes_(wishes) {
  for (const Lesson& lesson : lessons) {
    Reel& reel = *reels_.emplace_back(std::make_unique<Reel>(lesson));
    if (wishes) find_errands(reel);
    add_starts(reel);
  }
  if (training_.empty() || validation_.empty()) {
    throw Error(
        fmt::format("there is too little to learn from: someone must stay in view for {:.1f} s in the first {:.0f}% of "
                    "a recording, "
                    "and someone in the rest, which is kept for validation",
                    kClipSeconds, 100 * kTrainedShare));
  }
}

void Clips::add_starts(const Reel& reel) {
  const Tracks& tracks = reel.tracks;
  std::vector<size_t> frames;
  for (size_t k = 0; k < tracks.frames.size(); ++k) {
    const Frame& frame = tracks.frames[k];
    if (!frames.empty() && frame.time - tracks.frames[frames.back()].time < kPaceSeconds - tracks.interval / 2)
      continue;
    const auto stays = [&](const Sighting& one) {
      return position_at(tracks, one.person, frame.time + kClipSeconds).has_value();
    };
    if (std::ranges::any_of(frame.sightings, stays)) frames.push_back(k);
  }
  if (frames.empty()) return;
  const double split =
      tracks.frames[frames[static_cast<size_t>(kTrainedShare * static_cast<double>(frames.size()))]].time;
  for (const size_t frame : frames) {
    const double time = tracks.frames[frame].time;
    if (time + kClipSeconds < split) training_.push_back({&reel, frame, split});
    if (time >= split) validation_.push_back({&reel, frame, std::numeric_limits<double>::infinity()});
  }
}

// A person's preferred speed is taken to be the upper quartile of their speeds while they walk.
void Clips::find_errands(Reel& reel) {
  constexpr double kWalking = 0.1;
  const Tracks& tracks = reel.tracks;
  reel.errands.resize(tracks.people.size());
  std::vector<std::vector<double>> speeds(tracks.people.size());
  for (const Frame& frame : tracks.frames) {
    for (const Sighting& sighting : frame.sightings) {
      const auto person = static_cast<size_t>(sighting.person);
      reel.errands[person].goal = sighting.at;
      const std::optional<Vec2> before = position_at(tracks, sighting.person, frame.time - kPaceSeconds);
      const double speed = norm(sighting.at - before.value_or(sighting.at)) / kPaceSeconds;
      if (speed > kWalking) speeds[person].push_back(speed);
    }
  }
  const Corners& corners = reel.corners.emplace(reel.surroundings.walls, Traits().radius.centre(), Vec2{1, 0});
  for (size_t person = 0; person < speeds.size(); ++person) {
    if (speeds[person].empty()) continue;
    std::ranges::sort(speeds[person]);
    Errand& errand = reel.errands[person];
    errand.speed = speeds[person][speeds[person].size() * 3 / 4];
    errand.route.emplace(corners, errand.goal);
  }
}

Vec2 Clips::wish_at(const Errand& errand, Vec2 at) {
  constexpr double kThere = 0.3;
  if (!errand.route || norm(errand.goal - at) < kThere) return {};
  const Aim* aim = errand.route->aim(at);
  return errand.speed * unit((aim != nullptr ? aim->closest(at) : errand.goal) - at);
}

void Clips::follow(const Start& start, const Variation& variation, int person, RandomStream& random, Clip& clip) {
  const Tracks& tracks = start.reel->tracks;
  const auto time_of = [&](size_t step) {
    return tracks.frames[start.frame].time + static_cast<double>(step) * variation.tempo * kPaceSeconds;
  };
  const auto place_at = [&](size_t step) {
    std::optional<Vec2> at = time_of(step) < start.until ? position_at(tracks, person, time_of(step)) : std::nullopt;
    if (at && variation.jitter > 0) *at += variation.jitter * random.normal2();
    return at;
  };
  learned::Figure figure;
  std::optional<Vec2> before = place_at(0);
  for (size_t step = 1; step <= kSteps; ++step) {
    const std::optional<Vec2> at = place_at(step);
    if (!at || !before) figure.known = 0;
    if (at) {
      const std::optional<Vec2> pace =
          before ? (*at - *before) / kPaceSeconds : first_pace(tracks, person, time_of(step));
      if (pace) figure.add_pace(at_most(*pace, kSpeedRange.most));
      figure.at = *at;
      if (!start.reel->errands.empty()) figure.wish = wish_at(start.reel->errands[static_cast<size_t>(person)], *at);
      figure.face(variation.mirrored);
    }
    clip.steps[step - 1].push_back(figure);
    before = at;
  }
}

Clip Clips::cut(const Start& start, const Variation& variation, RandomStream& random) {
  const Tracks& tracks = start.reel->tracks;
  const double until = tracks.frames[start.frame].time + variation.tempo * kClipSeconds;
  Clip clip = {std::vector<std::vector<learned::Figure>>(kSteps), &start.reel->surroundings};
  for (const int person : people_between(tracks, start.frame, until)) follow(start, variation, person, random, clip);
  return clip;
}

Clip Clips::draw(RandomStream& random) const {
  constexpr double kRetimedShare = 0.2;
  constexpr double kJitteredShare = 0.25;
  constexpr double kMostJitter = 0.05;
  const Start& start = training_[static_cast<size_t>(random.uniform() * static_cast<double>(training_.size()))];
  Variation variation;
  if (!wishes_) {
    variation.mirrored = random.uniform() < 0.5;
    if (random.uniform() < kRetimedShare) variation.tempo = random.uniform(0.7, 1.8);
    if (random.uniform() < kJitteredShare) variation.jitter = random.uniform(0, kMostJitter);
  }
  return cut(start, variation, random);
}

std::vector<Clip> Clips::validation(size_t most) const {
  RandomStream unused({}, 0);
  std::vector<Clip> clips(std::min(most, validation_.size()));
  for (size_t k = 0; k < clips.size(); ++k)
    clips[k] = cut(validation_[k * validation_.size() / clips.size()], {}, unused);
  return clips;
}

}  // namespace crowdcheck::training
