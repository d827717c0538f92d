#include "planner/walk.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "base/clock.h"

namespace crowdcheck::planner {
namespace {

constexpr double kElbowRoom = 0.15;      // Metres between companions' bodies, and between a body and a wall.
constexpr double kPlaceGain = 0.8;       // Metres a second of correction for each metre out of place,
constexpr double kMostCorrection = 0.5;  // and at most this share of the full speed.
constexpr double kLookAheadSeconds = 0.8;

Vec2 centroid_of(const std::vector<Vec2>& points) {
  Vec2 sum;
  for (const Vec2 point : points) sum += point;
  return sum / static_cast<double>(points.size());
}

}  // namespace

std::vector<Move> list_moves(const Options& options, Vec2 heading) {
  const MoveSet& set = options.moves;
  const double speed = options.response.speed;
  std::vector<Move> moves = {{speed * heading, 0, 0}};
  for (const double hold : set.hold_seconds) {
    for (const double share : set.speeds) {
      for (int k = share == 1 ? 1 : 0; k < set.directions; ++k) {
        // Right before left, so that two who meet exactly head on pass each other.
        const int steps = (k + 1) / 2;
        const double turn = (k % 2 == 1 ? -1 : 1) * std::numbers::pi * std::pow(2.0 * steps / set.directions, 1.4);
        moves.push_back(
            {share * speed * (std::cos(turn) * heading + std::sin(turn) * left_normal(heading)), turn, hold});
      }
    }
    moves.push_back({{}, 0, hold});
  }
  moves.push_back({{}, 0, std::numeric_limits<double>::infinity()});
  return moves;
}

Escort::Escort(const std::vector<Member>& party, Floor& floor, const Options& options)
    : party_(party), floor_(floor), options_(options) {
  for (const Member& member : party) start_.push_back(member.at);
  find_places();
  first_way_ = way_of(start_);
}

// Everyone keeps the place they have, except that those on the fringe come in and those on top of another make room.
void Escort::find_places() {
  const Vec2 centre = centroid_of(start_);
  double bodies = 0;
  for (const Member& member : party_) bodies += std::pow(member.radius + kElbowRoom, 2);
  const double fringe = std::sqrt(bodies);
  for (const Vec2 at : start_) places_.push_back(at_most(at - centre, fringe));
  for (int round = 0; round < 3; ++round) {
    for (size_t a = 0; a < places_.size(); ++a) {
      for (size_t b = 0; b < a; ++b) {
        const Vec2 offset = places_[a] - places_[b];
        const double shortfall = party_[a].radius + party_[b].radius + kElbowRoom - norm(offset);
        places_[a] += std::max(shortfall / 2, 0.0) * unit(offset);
        places_[b] -= std::max(shortfall / 2, 0.0) * unit(offset);
      }
    }
  }
  const Vec2 bias = centroid_of(places_);
  for (Vec2& place : places_) place -= bias;
}

bool Escort::has_arrived(const std::vector<Vec2>& at) const { return floor_.has_arrived(at.front(), centroid_of(at)); }

// The route is the centroid's, so that members who each run a planner agree on it.
std::optional<Floor::Way> Escort::way_of(const std::vector<Vec2>& at) {
  const Vec2 centre = centroid_of(at);
  const bool as_one =
      at.size() > 1 && floor_.fits(at.front(), centre, party_.front().radius) && !floor_.at_goal(centre);
  return floor_.way_from(as_one ? centre : at.front());
}

// Where walls leave no room for someone's place a little way ahead, they close in on the party's line.
Vec2 Escort::tailored(size_t member, Vec2 at, Vec2 centre, Vec2 group_velocity) const {
  Vec2 place = places_[member];
  if (party_.size() > 1 && !floor_.is_open_ground()) {
    const Vec2 along = unit(group_velocity);
    const Vec2 sideways = place - dot(place, along) * along;
    const auto has_room = [&](double seconds) {
      return floor_.fits(centre, centre + seconds * group_velocity + place, party_[member].radius + kElbowRoom / 2);
    };
    for (int half = 0; half < 2 && !(has_room(kLookAheadSeconds) && has_room(kLookAheadSeconds / 2)); ++half) {
      // Those on the left go ahead, which turns a row into a file.
      place += (cross(along, sideways) * along - sideways) / 2;
    }
  }
  const double speed = options_.response.speed;
  return at_most(group_velocity + at_most(kPlaceGain * (centre + place - at), kMostCorrection * speed), speed);
}

Walk Escort::walk(const Move& move, int64_t last_state) {
  const Response& response = options_.response;
  const double step = options_.step;
  const double taken_up = response.lag_seconds > 0 ? 1 - std::exp(-step / response.lag_seconds) : 1;
  std::vector<Vec2> at = start_;
  std::vector<Vec2> velocity;
  for (const Member& member : party_) velocity.push_back(member.velocity);
  Walk walk = {move,      move.stops() ? Vec2{} : tailored(0, at.front(), centroid_of(at), move.velocity),
               at.size(), at,
               velocity,  {},
               0};
  walk.at.reserve(at.size() * static_cast<size_t>(last_state + 1));
  walk.velocity.reserve(walk.at.capacity());
  if (arrived()) walk.arrival = 0;

  Floor::Way way = first_way_.value_or(Floor::Way{});
  for (int64_t state = 1; state <= last_state; ++state) {
    const double since_advice = time_of_state(state - 1, step) - response.delay_seconds;
    Vec2 wish = walk.arrival ? Vec2{} : response.speed * way.heading;
    if (since_advice < move.hold_seconds - 1e-9) wish += response.compliance * (move.velocity - wish);
    const Vec2 centre = centroid_of(at);
    for (size_t k = 0; k < at.size(); ++k) {
      const Vec2 own_wish = wish == Vec2{} ? wish : tailored(k, at[k], centre, wish);
      if (since_advice > -1e-9) velocity[k] += taken_up * (own_wish - velocity[k]);
      const Vec2 next = floor_.slide(at[k], at[k] + step * velocity[k], party_[k].radius);
      velocity[k] = (next - at[k]) / step;
      at[k] = next;
    }
    walk.at.insert(walk.at.end(), at.begin(), at.end());
    walk.velocity.insert(walk.velocity.end(), velocity.begin(), velocity.end());
    if (walk.arrival) continue;
    way = way_of(at).value_or(way);
    walk.seconds_to_go = time_of_state(state, step) + way.metres / response.speed;
    if (has_arrived(at)) walk.arrival = state;
  }
  return walk;
}

}  // namespace crowdcheck::planner
