// Makes the episodes of a trial, from a recording or from simulated runs of a scene.

#include <algorithm>
#include <map>

#include "base/random.h"
#include "base/state_time.h"
#include "models/crowd_model.h"
#include "planner/planner.h"
#include "planner/trial/trial.h"

namespace crowdcheck::planner {
namespace {

constexpr double kMinWalkMetres = 6;
constexpr double kMemberSpacingMetres = 0.7;
constexpr double kStartClearanceMetres = 2;  // A party starts at least this far from everyone else.

struct WalkEndpoints {
  Vec2 from;
  Vec2 to;
};

std::vector<WalkEndpoints> reversed_walks(const Tracks& tracks, const Walls& walls, double radius) {
  std::vector<std::optional<WalkEndpoints>> all(tracks.people.size());
  for (const Frame& frame : tracks.frames) {
    for (const PersonSighting& sighting : frame.sightings) {
      std::optional<WalkEndpoints>& endpoints = all[static_cast<size_t>(sighting.person)];
      endpoints = {sighting.position, endpoints ? endpoints->to : sighting.position};
    }
  }
  std::vector<WalkEndpoints> long_ones;
  for (const std::optional<WalkEndpoints>& endpoints : all) {
    if (!endpoints || norm(endpoints->to - endpoints->from) < kMinWalkMetres) continue;
    if (walls.has_room(endpoints->from, 2 * radius) && walls.has_room(endpoints->to, 2 * radius))
      long_ones.push_back(*endpoints);
  }
  return long_ones;
}

// Places a party at the start of a walk, in rows of three with the user in the front row.
std::vector<PartyMember> party_at(const WalkEndpoints& endpoints, int size, double radius) {
  const Vec2 ahead = unit(endpoints.to - endpoints.from);
  std::vector<PartyMember> party;
  for (int k = 0; k < size; ++k) {
    const int row = k / 3;
    const double side = k % 3 == 2 ? -1 : k % 3;
    party.push_back({"companion " + std::to_string(k),
                     endpoints.from + kMemberSpacingMetres * (side * left_normal(ahead) - row * ahead),
                     {},
                     radius,
                     {},
                     {}});
  }
  return party;
}

// The mean number of people in view during `seconds` from the frame `first`, or 0 if the recording ends before that.
double mean_people_in_view(const Tracks& tracks, size_t first, double seconds) {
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
  model.replay(seed, run, first_state_at_or_after(seconds, model.step()),
               [&](double time, std::span<const PersonState> people) {
                 Frame& frame = tracks.frames.emplace_back();
                 frame.time = time;
                 for (const PersonState& person : people) {
                   const auto [entry, is_new] = numbers.try_emplace(person.id, static_cast<int>(numbers.size()));
                   if (is_new) tracks.people.push_back({person.id, {}, {}, {}, person.radius});
                   frame.sightings.push_back({entry->second, {person.x, person.y}, {}, 0, false});
                 }
                 std::ranges::sort(frame.sightings, {}, &PersonSighting::person);
               });
  return tracks;
}

}  // namespace

EpisodeGenerator replayed_episodes(std::shared_ptr<const Tracks> crowd, const Scene& environment, int party_size,
                                   const PlannerOptions& options) {
  if (party_size < 1 || party_size > 12) throw Error("--party must be from 1 to 12");
  const Walls walls(environment.walls, environment.obstacles);
  const UserResponse response = options.response;
  std::vector<WalkEndpoints> all_endpoints = reversed_walks(*crowd, walls, response.radius);
  if (all_endpoints.empty())
    throw Error("nobody in the recording walks 6 m or more, so there is no walk to take against them");

  return [=, seed = options.seed](uint64_t k) {
    constexpr int kAttempts = 5000;
    RandomStream random(run_key(seed, k), 0);
    const auto pick = [&](size_t count) { return static_cast<size_t>(random.uniform() * static_cast<double>(count)); };
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      const WalkEndpoints& endpoints = all_endpoints[pick(all_endpoints.size())];
      const size_t frame = pick(crowd->frames.size());
      // If half of the attempts have failed, the recording is a quiet one, and fewer people will do.
      const double min_people_in_view = attempt < kAttempts / 2 ? 4 : 0.5;
      if (mean_people_in_view(*crowd, frame, norm(endpoints.to - endpoints.from) / response.max_speed) <
          min_people_in_view)
        continue;
      std::vector<PartyMember> party = party_at(endpoints, party_size, response.radius);
      const auto is_clear = [&](const PartyMember& member) {
        const auto too_close = [&](const PersonSighting& other) {
          return norm(other.position - member.position) < kStartClearanceMetres;
        };
        return walls.has_room(member.position, member.radius) &&
               !walls.is_line_of_sight_blocked(endpoints.from, member.position) &&
               std::ranges::none_of(crowd->frames[frame].sightings, too_close);
      };
      if (std::ranges::all_of(party, is_clear))
        return TrialEpisode{crowd, crowd->frames[frame].time, std::move(party), Destination::at(endpoints.to)};
    }
    throw Error("the recording is too short or too crowded to start a walk in it, 2 m clear of everyone");
  };
}

EpisodeGenerator simulated_episodes(const Scene& scene, const std::string& user, const std::optional<Destination>& goal,
                                    const PlannerOptions& options, Warnings& warnings) {
  const Situation situation = situation_of(scene, user, goal);
  Navigator navigator(scene);
  navigator.set_goal(situation.goal, situation.party.front().radius);
  const double seconds =
      kMaxTimeRatio * navigator.route_from(situation.party.front().position).value_or(Navigator::RouteAhead{}).metres /
      options.response.max_speed;
  Scene others = scene;
  others.people = situation.people;
  const std::shared_ptr<const CrowdModel> model = make_model(others, warnings);
  return [=, seed = options.seed](uint64_t k) {
    return TrialEpisode{std::make_shared<Tracks>(tracks_of_run(*model, seed, k, seconds + 1)), 0, situation.party,
                        situation.goal};
  };
}

}  // namespace crowdcheck::planner
