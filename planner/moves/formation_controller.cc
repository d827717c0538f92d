#include "planner/moves/formation_controller.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "base/state_time.h"

namespace crowdcheck::planner {
namespace {

constexpr double kClearanceMetres = 0.15;       // Between companions' bodies, and between a body and a wall.
constexpr double kFormationGain = 0.8;          // The correction, in m/s, for each metre out of position.
constexpr double kMaxCorrectionFraction = 0.5;  // The largest correction, as a fraction of the full speed.
constexpr double kLookAheadSeconds = 3;         // A party begins to line up this long before a narrow place.

Vec2 centroid_of(const std::vector<Vec2>& points) {
  Vec2 sum;
  for (const Vec2 point : points) sum += point;
  return sum / static_cast<double>(points.size());
}

}  // namespace

std::vector<Move> list_moves(const PlannerOptions& options, Vec2 heading) {
  const MoveSet& set = options.moves;
  const double speed = options.response.max_speed;
  std::vector<Move> moves = {{speed * heading, 0, 0}};
  for (const double hold : set.hold_seconds) {
    for (const double speed_fraction : set.speed_fractions) {
      for (int k = speed_fraction == 1 ? 1 : 0; k < set.directions; ++k) {
        // Right before left, so that two who meet exactly head on pass each other.
        const int steps = (k + 1) / 2;
        const double turn = (k % 2 == 1 ? -1 : 1) * std::numbers::pi * std::pow(2.0 * steps / set.directions, 1.4);
        moves.push_back(
            {speed_fraction * speed * (std::cos(turn) * heading + std::sin(turn) * left_normal(heading)), turn, hold});
      }
    }
    moves.push_back({{}, 0, hold});
  }
  moves.push_back({{}, 0, std::numeric_limits<double>::infinity()});
  return moves;
}

FormationController::FormationController(const std::vector<PartyMember>& party, Navigator& navigator,
                                         const PlannerOptions& options)
    : party_(party), navigator_(navigator), options_(options) {
  for (const PartyMember& member : party) start_positions_.push_back(member.position);
  compute_formation_offsets();
  initial_route_ = route_of(start_positions_);
  if (party.size() > 1 && initial_route_ && !navigator.has_no_walls() && !has_room_abreast()) form_single_file();
}

// Members keep their present offsets, except that those far from the centroid come in, and those too close together
// move apart.
void FormationController::compute_formation_offsets() {
  const Vec2 centre = centroid_of(start_positions_);
  double squared_radii = 0;
  for (const PartyMember& member : party_) squared_radii += std::pow(member.radius + kClearanceMetres, 2);
  const double formation_radius = std::sqrt(squared_radii);
  for (const Vec2 at : start_positions_) formation_offsets_.push_back(clamp_length(at - centre, formation_radius));
  for (int round = 0; round < 3; ++round) {
    for (size_t a = 0; a < formation_offsets_.size(); ++a) {
      for (size_t b = 0; b < a; ++b) {
        const Vec2 offset = formation_offsets_[a] - formation_offsets_[b];
        const double shortfall = party_[a].radius + party_[b].radius + kClearanceMetres - norm(offset);
        formation_offsets_[a] += std::max(shortfall / 2, 0.0) * unit(offset);
        formation_offsets_[b] -= std::max(shortfall / 2, 0.0) * unit(offset);
      }
    }
  }
  const Vec2 bias = centroid_of(formation_offsets_);
  for (Vec2& place : formation_offsets_) place -= bias;
}

bool FormationController::has_arrived(const std::vector<Vec2>& at) const {
  return navigator_.has_arrived(at.front(), centroid_of(at));
}

std::optional<Navigator::RouteAhead> FormationController::route_of(const std::vector<Vec2>& at) {
  return navigator_.party_route(at.front(), centroid_of(at));
}

// Whether the formation is clear of the walls where the party is now, and over the next stretch of the route.
bool FormationController::has_room_abreast() {
  constexpr double kProbeMetres = 0.2;
  const auto fits_at = [&](Vec2 centre) {
    for (size_t k = 0; k < formation_offsets_.size(); ++k) {
      if (!navigator_.body_fits(centre, centre + formation_offsets_[k], party_[k].radius + kClearanceMetres / 2))
        return false;
    }
    return true;
  };
  Vec2 centre = centroid_of(start_positions_);
  for (int stride = 0; stride * kProbeMetres < kLookAheadSeconds * options_.response.max_speed + 1; ++stride) {
    if (!fits_at(centre)) return false;
    const std::optional<Navigator::RouteAhead> route = navigator_.route_from(centre);
    if (!route || route->metres < kProbeMetres) break;
    centre += kProbeMetres * route->heading;
  }
  return true;
}

// Whoever is closest to the goal goes first.
void FormationController::form_single_file() {
  std::vector<std::pair<double, size_t>> order;
  double spacing = 0;
  for (size_t k = 0; k < start_positions_.size(); ++k) {
    // Of two who are level, the one on the left goes first. The order must not depend on who the user is.
    const double left = cross(initial_route_->heading, start_positions_[k] - centroid_of(start_positions_));
    order.emplace_back(navigator_.route_from(start_positions_[k]).value_or(*initial_route_).metres - 0.1 * left, k);
    spacing = std::max(spacing, 2 * party_[k].radius + 2 * kClearanceMetres);
  }
  std::ranges::sort(order);
  lead_metres_.resize(order.size());
  for (size_t rank = 0; rank < order.size(); ++rank) {
    lead_metres_[order[rank].second] =
        (static_cast<double>(order.size() - 1) / 2 - static_cast<double>(rank)) * spacing;
  }
}

void FormationController::compute_member_velocities(const std::vector<Vec2>& at, Vec2 party_velocity, Vec2 heading,
                                                    std::vector<Vec2>& desired) {
  const double speed = options_.response.max_speed;
  const auto corrected = [&](Vec2 velocity, Vec2 error) {
    return clamp_length(velocity + clamp_length(kFormationGain * error, kMaxCorrectionFraction * speed), speed);
  };
  desired.assign(at.size(), {});
  if (party_velocity == Vec2{}) return;
  if (!in_single_file()) {
    const Vec2 centre = centroid_of(at);
    for (size_t k = 0; k < at.size(); ++k)
      desired[k] = corrected(party_velocity, centre + formation_offsets_[k] - at[k]);
    return;
  }
  // In single file, each member follows their own route, turned as the move turns the party's, and keeps their distance
  // along it.
  member_routes_.clear();
  double mean_metres = 0;
  for (const Vec2 own : at) {
    mean_metres += member_routes_.emplace_back(navigator_.route_from(own).value_or(*initial_route_)).metres /
                   static_cast<double>(at.size());
  }
  for (size_t k = 0; k < at.size(); ++k) {
    const Vec2 own = member_routes_[k].heading;
    desired[k] = corrected(dot(heading, party_velocity) * own + cross(heading, party_velocity) * left_normal(own),
                           2 * (lead_metres_[k] - (mean_metres - member_routes_[k].metres)) * own);
  }
}

std::vector<Vec2> FormationController::desired_velocities(Vec2 party_velocity) {
  std::vector<Vec2> result;
  compute_member_velocities(start_positions_, party_velocity, initial_route_.value_or(Navigator::RouteAhead{}).heading,
                            result);
  return result;
}

PartyTrajectory FormationController::predict_trajectory(const Move& move, int64_t last_state) {
  const UserResponse& response = options_.response;
  const double step = options_.step_seconds;
  const double lag_factor = response.lag_seconds > 0 ? 1 - std::exp(-step / response.lag_seconds) : 1;
  std::vector<Vec2> at = start_positions_;
  std::vector<Vec2> velocity;
  for (const PartyMember& member : party_) velocity.push_back(member.velocity);
  std::vector<Vec2> desired = desired_velocities(move.velocity);
  PartyTrajectory trajectory = {move, desired.front(), at.size(), at, velocity, {}, 0};
  trajectory.positions.reserve(at.size() * static_cast<size_t>(last_state + 1));
  trajectory.velocities.reserve(trajectory.positions.capacity());
  if (arrived()) trajectory.arrival_state = 0;

  Navigator::RouteAhead route = initial_route_.value_or(Navigator::RouteAhead{});
  for (int64_t state = 1; state <= last_state; ++state) {
    const double since_advice = time_of_state(state - 1, step) - response.delay_seconds;
    Vec2 party_velocity = trajectory.arrival_state ? Vec2{} : response.max_speed * route.heading;
    if (since_advice < move.hold_seconds - 1e-9)
      party_velocity += response.compliance * (move.velocity - party_velocity);
    compute_member_velocities(at, party_velocity, route.heading, desired);
    for (size_t k = 0; k < at.size(); ++k) {
      if (since_advice > -1e-9) velocity[k] += lag_factor * (desired[k] - velocity[k]);
      const Vec2 next = navigator_.slide_along_walls(at[k], at[k] + step * velocity[k], party_[k].radius);
      velocity[k] = (next - at[k]) / step;
      at[k] = next;
    }
    trajectory.positions.insert(trajectory.positions.end(), at.begin(), at.end());
    trajectory.velocities.insert(trajectory.velocities.end(), velocity.begin(), velocity.end());
    if (trajectory.arrival_state) continue;
    route = route_of(at).value_or(route);
    trajectory.seconds_to_goal = time_of_state(state, step) + route.metres / response.max_speed;
    if (has_arrived(at)) trajectory.arrival_state = state;
  }
  return trajectory;
}

}  // namespace crowdcheck::planner
