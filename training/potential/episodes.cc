#include "training/potential/episodes.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "simulator/forces/plain_forces.h"
#include "simulator/laws/potential_table.h"

namespace crowdcheck::training {
namespace {

constexpr double kEpisodeValidationShare = 0.15;
constexpr double kMaxEpisodeInterval = 1;  // In seconds.
constexpr double kMinEpisodeSpeed = 0.25;
constexpr double kAmpleSpacing = kPotentialReach;
constexpr size_t kMinSpeedReadings = 5;
constexpr double kMaxIgnoredWallAcceleration = 0.02;  // m/s^2
// Simulated people arrive this far short of a goal point. A goal that lies beyond the track also gives a heading up to
// its very end.
constexpr double kGoalBeyondTrack = 0.3;
// A larger crowd is cut into tiles, since every step of every pair is kept for the backward pass.
constexpr size_t kMaxEpisodeWalkers = 100;

struct TrajectoryPoint {
  size_t frame;
  double time;
  const PersonSighting* seen;
  // The distance to the nearest other person, up to kAmpleSpacing. It is measured once a sample.
  std::optional<double> spacing;
};

double distance_to_nearest(const Frame& frame, const PersonSighting& seen) {
  double least = kAmpleSpacing * kAmpleSpacing;
  for (const PersonSighting& other : frame.sightings) {
    if (&other != &seen) least = std::min(least, dot(other.position - seen.position, other.position - seen.position));
  }
  return std::sqrt(least);
}

// One person's track.
class PersonTrajectory {
 public:
  void add(const TrajectoryPoint& point) { points_.push_back(point); }

  // Estimates the preferred speed. Where no force acts on a person, v + tau a is their preferred velocity, so it is
  // read where they are farthest from others.
  void estimate_preferred_speed(bool has_velocity, double tau) {
    has_velocity_ = has_velocity;
    while (points_before_arrival_ < points_.size() && !points_[points_before_arrival_].seen->arrived)
      ++points_before_arrival_;
    std::vector<size_t> readings;
    for (size_t k = 1; k + 1 < points_before_arrival_; ++k) {
      if (points_[k].spacing) readings.push_back(k);
    }
    if (readings.empty()) return;
    std::ranges::stable_sort(readings, std::greater(), [&](size_t k) { return points_[k].spacing; });
    std::vector<double> speeds;
    speeds.reserve(readings.size());
    for (const size_t k : readings) {
      if (speeds.size() >= std::max(kMinSpeedReadings, readings.size() / 4) && points_[k].spacing < kAmpleSpacing)
        break;
      const Vec2 change = (pace(k, k + 1) - pace(k - 1, k)) / ((points_[k + 1].time - points_[k - 1].time) / 2);
      speeds.push_back(dot(velocity(k) + tau * change, unit(velocity(k))));
    }
    std::ranges::sort(speeds);
    speed_ = speeds[speeds.size() / 2] < kMinEpisodeSpeed ? 0 : speeds[speeds.size() / 2];
  }

  // Returns nothing unless the person is seen at all the episode's samples.
  [[nodiscard]] std::optional<EpisodeWalker> walker(size_t frame, size_t stride, const Walls& walls) const {
    EpisodeWalker walker;
    for (size_t sample = 0; sample <= kEpisodeSamples; ++sample) {
      const size_t k = first_from(frame + sample * stride);
      if (k == points_.size() || points_[k].frame != frame + sample * stride) return std::nullopt;
      walker.path[sample] = at(k);
    }
    const size_t first = first_from(frame);
    walker.velocity = velocity(first);
    walker.goal = at(first);
    if (first >= points_before_arrival_) return walker;
    walker.scored = first_from(frame + kEpisodeSamples * stride) < points_before_arrival_;
    walker.speed = speed_;
    size_t last = points_before_arrival_ - 1;
    while (last > first && walls.is_line_of_sight_blocked(at(first), at(last))) last -= std::min(stride, last - first);
    walker.goal = at(last) + kGoalBeyondTrack * unit(velocity(last));
    return walker;
  }

 private:
  [[nodiscard]] size_t first_from(size_t frame) const {
    return static_cast<size_t>(std::ranges::lower_bound(points_, frame, {}, &TrajectoryPoint::frame) - points_.begin());
  }
  [[nodiscard]] Vec2 at(size_t k) const { return points_[k].seen->position; }
  [[nodiscard]] Vec2 pace(size_t from, size_t to) const {
    return (at(to) - at(from)) / (points_[to].time - points_[from].time);
  }
  [[nodiscard]] Vec2 velocity(size_t k) const {
    return has_velocity_ ? points_[k].seen->velocity : pace(k == 0 ? 0 : k - 1, std::min(k + 1, points_.size() - 1));
  }

  std::vector<TrajectoryPoint> points_;
  bool has_velocity_ = false;
  size_t points_before_arrival_ = 0;  // The number of points before their arrival.
  double speed_ = 0;
};

struct EpisodeMember {
  EpisodeWalker walker;
  const TrackedPerson* person;
};

class EpisodeCutter {
 public:
  explicit EpisodeCutter(const TrainingRecording& recording)
      : recording_(recording),
        walls_(recording.place.walls, recording.place.obstacles),
        trajectories_(recording.tracks.people.size()),
        stride_(static_cast<size_t>(std::clamp(std::round(kPaceSeconds / recording.tracks.interval), 1.0, 1e9))) {
    const std::vector<Frame>& frames = recording.tracks.frames;
    for (size_t k = 0; k < frames.size(); ++k) {
      for (const PersonSighting& seen : frames[k].sightings) {
        TrajectoryPoint point = {k, frames[k].time, &seen, {}};
        if (k % stride_ == 0) point.spacing = distance_to_nearest(frames[k], seen);
        trajectories_[static_cast<size_t>(seen.person)].add(point);
      }
    }
    // A simulated velocity is half a time step old, so differences of positions are better where the frames are close.
    const bool has_velocity = recording.tracks.has_velocity && recording.tracks.interval > 0.1;
    for (PersonTrajectory& trajectory : trajectories_)
      trajectory.estimate_preferred_speed(has_velocity, recording.place.parameters.tau);
  }

  void cut(EpisodeSplit& episodes) const {
    std::vector<std::pair<size_t, PotentialEpisode>> found;
    const size_t span = kEpisodeSamples * stride_;
    for (size_t frame = 0; frame + span < recording_.tracks.frames.size(); frame += stride_) {
      for (PotentialEpisode& episode : episodes_from(frame)) found.emplace_back(frame, std::move(episode));
    }
    if (found.empty()) return;
    const size_t border =
        found[static_cast<size_t>((1 - kEpisodeValidationShare) * static_cast<double>(found.size()))].first;
    for (auto& [frame, episode] : found) {
      if (frame >= border) {
        episodes.validation.push_back(std::move(episode));
      } else if (frame + span < border) {
        episodes.training.push_back(std::move(episode));
      }
    }
  }

 private:
  [[nodiscard]] std::vector<PotentialEpisode> episodes_from(size_t frame) const {
    const Tracks& tracks = recording_.tracks;
    const double seconds = (tracks.frames[frame + kEpisodeSamples * stride_].time - tracks.frames[frame].time) /
                           static_cast<double>(kEpisodeSamples);
    if (std::abs(seconds / (static_cast<double>(stride_) * tracks.interval) - 1) > 0.1) return {};
    std::vector<EpisodeMember> members;
    for (const PersonSighting& seen : tracks.frames[frame].sightings) {
      const auto index = static_cast<size_t>(seen.person);
      std::optional<EpisodeWalker> walker = trajectories_[index].walker(frame, stride_, walls_);
      if (!walker) continue;
      walker->scored = walker->scored && tracks.people[index].group.empty() && is_clear_of_walls(*walker);
      members.push_back({*walker, &tracks.people[index]});
    }
    std::vector<PotentialEpisode> episodes;
    add_tiles(members, seconds, episodes);
    return episodes;
  }

  [[nodiscard]] bool is_clear_of_walls(const EpisodeWalker& walker) const {
    return std::ranges::none_of(walker.path, [&](Vec2 at) {
      const WallSegment* wall = walls_.closest_segment(at);
      return wall != nullptr && norm(wall_acceleration(recording_.place.parameters.wall, {at, {}, {}}, *wall)) >
                                    kMaxIgnoredWallAcceleration;
    });
  }

  void add_tiles(std::span<EpisodeMember> members, double seconds, std::vector<PotentialEpisode>& episodes) const {
    if (members.size() <= kMaxEpisodeWalkers) {
      PotentialEpisode episode = episode_of(members, seconds);
      if (std::ranges::any_of(episode.walkers, &EpisodeWalker::scored)) episodes.push_back(std::move(episode));
      return;
    }
    Box box = {members[0].walker.path[0], members[0].walker.path[0]};
    for (const EpisodeMember& member : members) box.extend_to(member.walker.path[0]);
    const Vec2 longer = box.high.x - box.low.x > box.high.y - box.low.y ? Vec2{1, 0} : Vec2{0, 1};
    std::ranges::sort(members, {}, [&](const EpisodeMember& member) { return dot(member.walker.path[0], longer); });
    add_tiles(members.first(members.size() / 2), seconds, episodes);
    add_tiles(members.subspan(members.size() / 2), seconds, episodes);
  }

  // As in the simulator, the law acts between strangers who can see each other.
  [[nodiscard]] bool interact(const EpisodeMember& a, const EpisodeMember& b) const {
    if (&a == &b || (!a.person->group.empty() && a.person->group == b.person->group)) return false;
    const auto is_far = [](Vec2 p, Vec2 q) { return dot(p - q, p - q) >= kPotentialReach * kPotentialReach; };
    return !std::ranges::equal(a.walker.path, b.walker.path, is_far) &&
           !walls_.is_line_of_sight_blocked(a.walker.path[0], b.walker.path[0]);
  }

  // Returns the episode of those who meet anyone. Positions are relative to the first of them, so that single precision
  // is enough.
  [[nodiscard]] PotentialEpisode episode_of(std::span<const EpisodeMember> members, double seconds) const {
    PotentialEpisode episode = {seconds, recording_.place.parameters.tau, {}, {}};
    std::vector<const EpisodeMember*> kept;
    for (const EpisodeMember& member : members) {
      if (std::ranges::none_of(members, [&](const EpisodeMember& other) { return interact(member, other); })) continue;
      kept.push_back(&member);
      EpisodeWalker& walker = episode.walkers.emplace_back(member.walker);
      walker.goal -= kept[0]->walker.path[0];
      for (Vec2& at : walker.path) at -= kept[0]->walker.path[0];
    }
    for (size_t i = 0; i < kept.size(); ++i) {
      for (size_t j = 0; j < kept.size(); ++j) {
        if (interact(*kept[i], *kept[j])) episode.pairs.push_back({static_cast<int64_t>(i), static_cast<int64_t>(j)});
      }
    }
    return episode;
  }

  const TrainingRecording& recording_;
  Walls walls_;
  std::vector<PersonTrajectory> trajectories_;
  size_t stride_;  // The number of frames from one sample to the next.
};

}  // namespace

EpisodeSplit cut_episodes(std::span<const TrainingRecording> recordings) {
  EpisodeSplit episodes;
  for (const TrainingRecording& recording : recordings) {
    if (recording.tracks.interval > kMaxEpisodeInterval) {
      throw Error(fmt::format("{}: its samples are {:g} s apart, and a potential needs them at most {:g} s apart",
                              recording.name, recording.tracks.interval, kMaxEpisodeInterval));
    }
    if (recording.tracks.interval > 0) EpisodeCutter(recording).cut(episodes);
  }
  if (episodes.training.empty() || episodes.validation.empty()) {
    throw Error(
        fmt::format("there is too little to learn a potential from: it needs some seconds in which someone without "
                    "companions, and clear of the walls, is within {:g} m of another",
                    kPotentialReach));
  }
  return episodes;
}

}  // namespace crowdcheck::training
