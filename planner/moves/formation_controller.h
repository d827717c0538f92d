// Lists the moves that are open to a party, and predicts the trajectory that each would give its members.
//
// The party moves as one: every member gets the move's velocity, plus a small correction toward their position in the
// formation. So the cost grows with the party's size, and not with the number of combinations of the members' moves.
#pragma once

#include <vector>

#include "planner/navigator.h"
#include "planner/situation.h"

namespace crowdcheck::planner {

// The first move follows the route, and the last waits indefinitely. `heading` is the direction of the route.
std::vector<Move> list_moves(const PlannerOptions& options, Vec2 heading);

struct PartyTrajectory {
  Move move;
  Vec2 user_velocity;  // The velocity to advise the user for this move.
  size_t member_count = 0;
  std::vector<Vec2> positions;  // Laid out as [state][member], as are the velocities.
  std::vector<Vec2> velocities;
  std::optional<int64_t> arrival_state;  // The state at which the party arrives.
  double seconds_to_goal = 0;
};

// Keeps a party in formation: in its present arrangement where there is room, and otherwise in single file.
class FormationController {
 public:
  // The navigator's goal must have been set. All three arguments must outlive the controller.
  FormationController(const std::vector<PartyMember>& party, Navigator& navigator, const PlannerOptions& options);

  // The route from the party's present position. It is absent if the goal cannot be reached.
  [[nodiscard]] const std::optional<Navigator::RouteAhead>& route_ahead() const { return initial_route_; }
  [[nodiscard]] bool arrived() const { return has_arrived(start_positions_); }

  // Whether walls ahead of the party, or round it, leave it no room to keep its arrangement.
  [[nodiscard]] bool in_single_file() const { return !lead_metres_.empty(); }

  // The velocity that each member should take now for the party to move at `party_velocity`.
  std::vector<Vec2> desired_velocities(Vec2 party_velocity);

  PartyTrajectory predict_trajectory(const Move& move, int64_t last_state);

 private:
  void compute_formation_offsets();
  [[nodiscard]] bool has_arrived(const std::vector<Vec2>& at) const;
  std::optional<Navigator::RouteAhead> route_of(const std::vector<Vec2>& at);
  bool has_room_abreast();
  void form_single_file();
  void compute_member_velocities(const std::vector<Vec2>& at, Vec2 party_velocity, Vec2 heading,
                                 std::vector<Vec2>& desired);

  const std::vector<PartyMember>& party_;
  Navigator& navigator_;
  const PlannerOptions& options_;
  std::vector<Vec2> start_positions_;
  std::vector<Vec2> formation_offsets_;  // Where each member should be, relative to the centroid.
  std::vector<double> lead_metres_;      // In single file, how far each member should be ahead of the middle.
  std::optional<Navigator::RouteAhead> initial_route_;
  std::vector<Navigator::RouteAhead> member_routes_;
};

}  // namespace crowdcheck::planner
