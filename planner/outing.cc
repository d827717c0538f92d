#include "planner/outing.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>

#include "base/random.h"
#include "planner/walk.h"
#include "simulator/laws/chosen_law.h"

namespace crowdcheck::planner {
namespace {

constexpr double kTickSeconds = 0.05;
constexpr double kKeepingGain = 0.5;  // In m/s for each metre that a companion is out of position.

struct Stranger : Agent {
  int person = 0;
};

// The people who are present at a time, interpolated between the frames on either side of it.
std::vector<Stranger> strangers_at(const Tracks& tracks, double time) {
  const auto later = std::ranges::upper_bound(tracks.frames, time + 1e-6, {}, &Frame::time);
  std::vector<Stranger> strangers;
  if (later == tracks.frames.begin() || later == tracks.frames.end()) return strangers;
  const Frame& earlier = *(later - 1);
  for (const Sighting& from : earlier.sightings) {
    const auto to = std::ranges::lower_bound(later->sightings, from.person, {}, &Sighting::person);
    const bool goes_on = to != later->sightings.end() && to->person == from.person;
    if (!goes_on && time > earlier.time + 1e-6) continue;
    const Vec2 velocity = goes_on ? (to->at - from.at) / (later->time - earlier.time) : Vec2{};
    const double radius = tracks.people[static_cast<size_t>(from.person)].radius.value_or(Agent().radius);
    strangers.push_back({{from.at + (time - earlier.time) * velocity, velocity, unit(velocity), radius}, from.person});
  }
  return strangers;
}

class Party {
 public:
  Party(const Episode& episode, uint64_t number, Guide& guide, Floor& floor, const TrialOptions& trial)
      : episode_(episode),
        guide_(guide),
        floor_(floor),
        trial_(trial),
        response_(guide.planner().options().response),
        members_(episode.party),
        random_(run_key(guide.planner().options().seed, number), 1),
        first_seen_(episode.crowd->people.size(), std::numeric_limits<double>::infinity()) {
    for (const Stranger& stranger : strangers_at(*episode.crowd, episode.start_time - kNoticeSeconds)) {
      first_seen_[static_cast<size_t>(stranger.person)] = -kNoticeSeconds;
    }
  }

  Outing walk(Rule rule) {
    floor_.head_for(episode_.goal, std::ranges::max(members_, {}, &Member::radius).radius);
    const std::optional<Floor::Way> way = floor_.way_from(members_.front().at);
    if (!way) throw Error("the goal of a walk cannot be reached");
    const double unhindered = std::max(way->metres / response_.speed, kTickSeconds);
    double next_view = 0;
    for (int tick = 0; tick * kTickSeconds < kPatience * unhindered && !outing_.arrived; ++tick) {
      const double time = tick * kTickSeconds;
      const std::vector<Stranger> strangers = strangers_at(*episode_.crowd, episode_.start_time + time);
      if (rule == Rule::kPlanner && time >= next_view - 1e-9) {
        ask(time, strangers);
        next_view += trial_.interval;
      }
      judge(time, strangers);
      if (outing_.arrived) outing_.time_ratio = time / unhindered;
      move(rule, time, strangers);
    }
    return outing_;
  }

 private:
  struct Wish {
    double from = 0;  // The time at which the party begins to follow it.
    Vec2 user;
    Vec2 group;
    // Each member's velocity in a narrow place, where companions line up of their own accord.
    std::vector<Vec2> in_file;

    [[nodiscard]] Vec2 of(size_t member) const {
      if (member == 0) return user;
      return in_file.empty() ? group : in_file[member];
    }
  };

  void ask(double time, std::span<const Stranger> strangers) {
    View view;
    view.time = time;
    view.at = members_.front().at;
    view.velocity = members_.front().velocity;
    view.goal = episode_.goal;
    view.companions.emplace();
    view.reset = time == 0;
    for (const Stranger& stranger : strangers) {
      if (random_.uniform() < trial_.misses) continue;
      const std::string id = trial_.anonymous ? "" : "stranger " + std::to_string(stranger.person);
      view.people.push_back({stranger.at + trial_.noise * random_.normal2(), std::nullopt, 0, id});
    }
    for (const Member& companion : std::span(members_).subspan(1)) {
      view.companions->push_back(companion.id);
      view.people.push_back({companion.at, std::nullopt, 0, companion.id});
    }
    const checker::Stopwatch stopwatch;
    const RatedMove best = guide_.advise(view).advice.best;
    outing_.decision_seconds.push_back(stopwatch.seconds());
    wishes_.push_back({time + response_.delay_seconds, best.user_velocity, best.move.velocity, {}});
    Escort escort(members_, floor_, guide_.planner().options());
    if (escort.in_file()) wishes_.back().in_file = escort.wishes(best.move.velocity);
  }

  void judge(double time, std::span<const Stranger> strangers) {
    Vec2 sum;
    for (const Member& member : members_) {
      sum += member.at;
      for (const Stranger& stranger : strangers) {
        double& first_seen = first_seen_[static_cast<size_t>(stranger.person)];
        first_seen = std::min(first_seen, time);
        const bool touching = norm(stranger.at - member.at) < stranger.radius + member.radius;
        outing_.contact |= touching && time - first_seen >= kNoticeSeconds - 1e-9;
      }
      const auto is_near = [&](const Member& other) {
        return &other != &member && norm(other.at - member.at) <= kApartMetres;
      };
      outing_.apart |= members_.size() > 1 && std::ranges::none_of(members_, is_near);
    }
    centroid_ = sum / static_cast<double>(members_.size());
    outing_.arrived = floor_.has_arrived(members_.front().at, centroid_);
  }

  // The velocity that a member aims for without advice: along the route, and under kSocialForce also away from
  // strangers.
  Vec2 own_wish(Rule rule, const Member& member, std::span<const Stranger> strangers) const {
    const Agent self = {member.at, member.velocity, heading_, member.radius};
    const SfmParameters& parameters = guide_.planner().place().parameters;
    Vec2 push;
    for (const Stranger& stranger : rule == Rule::kSocialForce ? strangers : std::span<const Stranger>()) {
      if (!floor_.walls().separate(self.at, stranger.at)) push += social_law(parameters, self, stranger);
    }
    return response_.speed * self.heading + parameters.tau * push;
  }

  // A companion keeps the position beside the user that they started in or, where a wall is in the way, walks behind.
  [[nodiscard]] Vec2 place_of(size_t k, Vec2 user_at, Vec2 wish) const {
    const Vec2 place = user_at + episode_.party[k].at - episode_.party.front().at;
    if (floor_.fits(user_at, place + kNoticeSeconds * wish, members_[k].radius)) return place;
    return user_at - 0.6 * static_cast<double>(k) * unit(wish);
  }

  void move(Rule rule, double time, std::span<const Stranger> strangers) {
    while (wishes_.size() > 1 && wishes_[1].from <= time + 1e-9) wishes_.pop_front();
    const bool advised = rule == Rule::kPlanner && wishes_.front().from <= time + 1e-9;
    const double taken_up = response_.lag_seconds > 0 ? 1 - std::exp(-kTickSeconds / response_.lag_seconds) : 1;
    const Vec2 user_at = members_.front().at;
    heading_ = floor_.party_way(user_at, centroid_).value_or(Floor::Way{}).heading;
    for (size_t k = 0; k < members_.size(); ++k) {
      Member& member = members_[k];
      Vec2 wish = rule == Rule::kPlanner && !advised ? member.velocity : own_wish(rule, member, strangers);
      const bool filing = advised && !wishes_.front().in_file.empty();
      if (advised) wish += response_.compliance * (wishes_.front().of(k) - wish);
      if (k > 0 && !filing) wish += kKeepingGain * (place_of(k, user_at, wish) - member.at);
      member.velocity += taken_up * (at_most(wish, response_.speed) - member.velocity);
      member.at = floor_.slide(member.at, member.at + kTickSeconds * member.velocity, member.radius);
    }
  }

  const Episode& episode_;
  Guide& guide_;
  Floor& floor_;
  const TrialOptions& trial_;
  const Response& response_;
  std::vector<Member> members_;
  RandomStream random_;
  std::vector<double> first_seen_;  // For each person of the crowd, when they came into view.
  std::deque<Wish> wishes_;         // The command in force, followed by those that are still delayed.
  Vec2 centroid_;
  Vec2 heading_;  // The direction of the route from the centroid.
  Outing outing_;
};

}  // namespace

Outing go_out(const Episode& episode, uint64_t number, Rule rule, Guide& guide, Floor& floor,
              const TrialOptions& trial) {
  return Party(episode, number, guide, floor, trial).walk(rule);
}

}  // namespace crowdcheck::planner
