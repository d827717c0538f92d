// Makes the episodes of a trial, from a recording or from simulated runs of a scene.

#include <algorithm>
#include <map>

#include "base/clock.h"
#include "base/random.h"
#include "models/crowd_model.h"
#include "planner/planner.h"
#include "planner/trial.h"

namespace crowdcheck::planner {
namespace {

constexpr double kShortestWalk = 6;
constexpr double kSideBySide = 0.7;
constexpr double kClearStart = 2;  // A party starts at least this far from everyone else.

struct Stretch {
  Vec2 from;
  Vec2 to;
};

std::vector<Stretch> reversed_walks(const Tracks& tracks, const Walls& walls, double radius) {
  std::vector<std::optional<Stretch>> all(tracks.people.size());
  for (const Frame& frame : tracks.frames) {
    for (const Sighting& sighting : frame.sightings) {
      std::optional<Stretch>& stretch = all[static_cast<size_t>(sighting.person)];
      stretch = {sighting.at, stretch ? stretch->to : sighting.at};
    }
  }
  std::vector<Stretch> long_ones;
  for (const std::optional<Stretch>& stretch : all) {
    if (!stretch || norm(stretch->to - stretch->from) < kShortestWalk) continue;
    if (walls.has_room(stretch->from, 2 * radius) && walls.has_room(stretch->to, 2 * radius))
      long_ones.push_back(*stretch);
  }
  return long_ones;
}

// Places a party at the start of a walk, in rows of three with the user in the front row.
std::vector<Member> party_at(const Stretch& stretch, int size, double radius) {
  const Vec2 ahead = unit(stretch.to - stretch.from);
  std::vector<Member> party;
  for (int k = 0; k < size; ++k) {
    const int row = k / 3;
    const double side = k % 3 == 2 ? -1 : k % 3;
    party.push_back({"companion " + std::to_string(k),
                     stretch.from + kSideBySide * (side * left_normal(ahead) - row * ahead),
                     {},
                     radius,
                     {},
                     {}});
  }
  return party;
}

// The mean number of people in view during `seconds` from the frame `first`, or 0 if the recording ends before that.
double busyness(const Tracks& tracks, size_t first, double seconds) {
  double people = 0;
  for (size_t frame = first; frame < tracks.frames.size(); ++frame) {
    people += static_cast<double>(tracks.frames[frame].sightings.size());
    if (tracks.frames[frame].time - tracks.frames[first].time >= seconds)
      return people / static_cast<double>(frame - first + 1);
  }
  return 0;
}

Tracks tracks_of_run(const CrowdModel& model, uint64_t seed, uint64_t run, double seconds) {
  Tracks tracks;
  tracks.interval = model.step();
  std::map<std::string, int> numbers;
  model.replay(seed, run, first_state_from(seconds, model.step()),
               [&](double time, std::span<const PersonState> people) {
                 Frame& frame = tracks.frames.emplace_back();
                 frame.time = time;
                 for (const PersonState& person : people) {
                   const auto [entry, is_new] = numbers.try_emplace(person.id, static_cast<int>(numbers.size()));
                   if (is_new) tracks.people.push_back({person.id, {}, {}, {}, person.radius});
                   frame.sightings.push_back({entry->second, {person.x, person.y}, {}, 0, false});
                 }
                 std::ranges::sort(frame.sightings, {}, &Sighting::person);
               });
  return tracks;
}

}  // namespace

Episodes replayed_episodes(std::shared_ptr<const Tracks> crowd, const Scene& place, int party_size,
                           const Options& options) {
  if (party_size < 1 || party_size > 12) throw Error("--party must be from 1 to 12");
  const Walls walls(place.walls, place.obstacles);
  const Response response = options.response;
  std::vector<Stretch> stretches = reversed_walks(*crowd, walls, response.radius);
  if (stretches.empty())
    throw Error("nobody in the recording walks 6 m or more, so there is no walk to take against them");

  return [=, seed = options.seed](uint64_t k) {
    constexpr int kAttempts = 5000;
    RandomStream random(run_key(seed, k), 0);
    const auto pick = [&](size_t count) { return static_cast<size_t>(random.uniform() * static_cast<double>(count)); };
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      const Stretch& stretch = stretches[pick(stretches.size())];
      const size_t frame = pick(crowd->frames.size());
      // If half of the attempts have failed, the recording is a quiet one, and fewer people will do.
      const double least_busy = attempt < kAttempts / 2 ? 4 : 0.5;
      if (busyness(*crowd, frame, norm(stretch.to - stretch.from) / response.speed) < least_busy) continue;
      std::vector<Member> party = party_at(stretch, party_size, response.radius);
      const auto is_clear = [&](const Member& member) {
        const auto too_close = [&](const Sighting& other) { return norm(other.at - member.at) < kClearStart; };
        return walls.has_room(member.at, member.radius) && !walls.separate(stretch.from, member.at) &&
               std::ranges::none_of(crowd->frames[frame].sightings, too_close);
      };
      if (std::ranges::all_of(party, is_clear))
        return Episode{crowd, crowd->frames[frame].time, std::move(party), Destination::at(stretch.to)};
    }
    throw Error("the recording is too short or too crowded to start a walk in it, 2 m clear of everyone");
  };
}

Episodes simulated_episodes(const Scene& scene, const std::string& user, const std::optional<Destination>& goal,
                            const Options& options, Warnings& warnings) {
  const Situation situation = situation_of(scene, user, goal);
  Floor floor(scene);
  floor.head_for(situation.goal, situation.party.front().radius);
  const double seconds =
      kPatience * floor.way_from(situation.party.front().at).value_or(Floor::Way{}).metres / options.response.speed;
  Scene others = scene;
  others.people = situation.people;
  const std::shared_ptr<const CrowdModel> model = make_model(others, warnings);
  return [=, seed = options.seed](uint64_t k) {
    return Episode{std::make_shared<Tracks>(tracks_of_run(*model, seed, k, seconds + 1)), 0, situation.party,
                   situation.goal};
  };
}

}  // namespace crowdcheck::planner
