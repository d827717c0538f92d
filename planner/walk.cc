#include "planner/walk.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "base/clock.h"

namespace crowdcheck::planner {
namespace {

constexpr double kElbowRoom = 0.15;      // Between companions' bodies, and between a body and a wall.
constexpr double kPlaceGain = 0.8;       // The correction, in m/s, for each metre out of position.
constexpr double kMostCorrection = 0.5;  // The largest correction, as a fraction of the full speed.
constexpr double kLookAheadSeconds = 3;  // A party begins to line up this long before a narrow place.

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
  if (party.size() > 1 && first_way_ && !floor.is_open_ground() && !has_room_abreast()) line_up();
}

// Members keep their present offsets, except that those far from the centroid come in, and those too close together
// move apart.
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

std::optional<Floor::Way> Escort::way_of(const std::vector<Vec2>& at) {
  return floor_.party_way(at.front(), centroid_of(at));
}

// Whether the formation is clear of the walls where the party is now, and over the next stretch of the route.
bool Escort::has_room_abreast() {
  constexpr double kStride = 0.2;
  const auto fits_at = [&](Vec2 centre) {
    for (size_t k = 0; k < places_.size(); ++k) {
      if (!floor_.fits(centre, centre + places_[k], party_[k].radius + kElbowRoom / 2)) return false;
    }
    return true;
  };
  Vec2 centre = centroid_of(start_);
  for (int stride = 0; stride * kStride < kLookAheadSeconds * options_.response.speed + 1; ++stride) {
    if (!fits_at(centre)) return false;
    const std::optional<Floor::Way> way = floor_.way_from(centre);
    if (!way || way->metres < kStride) break;
    centre += kStride * way->heading;
  }
  return true;
}

// Whoever is closest to the goal goes first.
void Escort::line_up() {
  std::vector<std::pair<double, size_t>> order;
  double spacing = 0;
  for (size_t k = 0; k < start_.size(); ++k) {
    // Of two who are level, the one on the left goes first. The order must not depend on who the user is.
    const double left = cross(first_way_->heading, start_[k] - centroid_of(start_));
    order.emplace_back(floor_.way_from(start_[k]).value_or(*first_way_).metres - 0.1 * left, k);
    spacing = std::max(spacing, 2 * party_[k].radius + 2 * kElbowRoom);
  }
  std::ranges::sort(order);
  leads_.resize(order.size());
  for (size_t rank = 0; rank < order.size(); ++rank) {
    leads_[order[rank].second] = (static_cast<double>(order.size() - 1) / 2 - static_cast<double>(rank)) * spacing;
  }
}

void Escort::tailor(const std::vector<Vec2>& at, Vec2 group_velocity, Vec2 heading, std::vector<Vec2>& wishes) {
  const double speed = options_.response.speed;
  const auto corrected = [&](Vec2 velocity, Vec2 error) {
    return at_most(velocity + at_most(kPlaceGain * error, kMostCorrection * speed), speed);
  };
  wishes.assign(at.size(), {});
  if (group_velocity == Vec2{}) return;
  if (!in_file()) {
    const Vec2 centre = centroid_of(at);
    for (size_t k = 0; k < at.size(); ++k) wishes[k] = corrected(group_velocity, centre + places_[k] - at[k]);
    return;
  }
  // In single file, each member follows their own route, turned as the move turns the party's, and keeps their distance
  // along it.
  ways_.clear();
  double mean_metres = 0;
  for (const Vec2 own : at) {
    mean_metres +=
        ways_.emplace_back(floor_.way_from(own).value_or(*first_way_)).metres / static_cast<double>(at.size());
  }
  for (size_t k = 0; k < at.size(); ++k) {
    const Vec2 own = ways_[k].heading;
    wishes[k] = corrected(dot(heading, group_velocity) * own + cross(heading, group_velocity) * left_normal(own),
                          2 * (leads_[k] - (mean_metres - ways_[k].metres)) * own);
  }
}

std::vector<Vec2> Escort::wishes(Vec2 group_velocity) {
  std::vector<Vec2> result;
  tailor(start_, group_velocity, first_way_.value_or(Floor::Way{}).heading, result);
  return result;
}

Walk Escort::walk(const Move& move, int64_t last_state) {
  const Response& response = options_.response;
  const double step = options_.step;
  const double taken_up = response.lag_seconds > 0 ? 1 - std::exp(-step / response.lag_seconds) : 1;
  std::vector<Vec2> at = start_;
  std::vector<Vec2> velocity;
  for (const Member& member : party_) velocity.push_back(member.velocity);
  std::vector<Vec2> own_wishes = wishes(move.velocity);
  Walk walk = {move, own_wishes.front(), at.size(), at, velocity, {}, 0};
  walk.at.reserve(at.size() * static_cast<size_t>(last_state + 1));
  walk.velocity.reserve(walk.at.capacity());
  if (arrived()) walk.arrival = 0;

  Floor::Way way = first_way_.value_or(Floor::Way{});
  for (int64_t state = 1; state <= last_state; ++state) {
    const double since_advice = time_of_state(state - 1, step) - response.delay_seconds;
    Vec2 wish = walk.arrival ? Vec2{} : response.speed * way.heading;
    if (since_advice < move.hold_seconds - 1e-9) wish += response.compliance * (move.velocity - wish);
    tailor(at, wish, way.heading, own_wishes);
    for (size_t k = 0; k < at.size(); ++k) {
      if (since_advice > -1e-9) velocity[k] += taken_up * (own_wishes[k] - velocity[k]);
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
