// Lists the moves that are open to a party, and predicts the trajectory that each would give its members.
//
// The party moves as one: every member gets the move's velocity, plus a small correction toward their position in the
// formation. So the cost grows with the party's size, and not with the number of combinations of the members' moves.
#pragma once

#include <vector>

#include "planner/floor.h"
#include "planner/situation.h"

namespace crowdcheck::planner {

// The first move follows the route, and the last waits indefinitely. `heading` is the direction of the route.
std::vector<Move> list_moves(const Options& options, Vec2 heading);

struct Walk {
  Move move;
  Vec2 user_velocity;  // The velocity to advise the user for this move.
  size_t members = 0;
  std::vector<Vec2> at;  // Laid out as [state][member], as are the velocities.
  std::vector<Vec2> velocity;
  std::optional<int64_t> arrival;  // The state at which the party arrives.
  double seconds_to_go = 0;
};

// Keeps a party in formation: in its present arrangement where there is room, and otherwise in single file.
class Escort {
 public:
  // The navigator's goal must have been set. All three arguments must outlive the controller.
  Escort(const std::vector<Member>& party, Floor& floor, const Options& options);

  // The route from the party's present position. It is absent if the goal cannot be reached.
  [[nodiscard]] const std::optional<Floor::Way>& way() const { return first_way_; }
  [[nodiscard]] bool arrived() const { return has_arrived(start_); }

  // Whether walls ahead of the party, or round it, leave it no room to keep its arrangement.
  [[nodiscard]] bool in_file() const { return !leads_.empty(); }

  // The velocity that each member should take now for the party to move at `group_velocity`.
  std::vector<Vec2> wishes(Vec2 group_velocity);

  Walk walk(const Move& move, int64_t last_state);

 private:
  void find_places();
  [[nodiscard]] bool has_arrived(const std::vector<Vec2>& at) const;
  std::optional<Floor::Way> way_of(const std::vector<Vec2>& at);
  bool has_room_abreast();
  void line_up();
  void tailor(const std::vector<Vec2>& at, Vec2 group_velocity, Vec2 heading, std::vector<Vec2>& wishes);

  const std::vector<Member>& party_;
  Floor& floor_;
  const Options& options_;
  std::vector<Vec2> start_;
  std::vector<Vec2> places_;   // Where each member should be, relative to the centroid.
  std::vector<double> leads_;  // In single file, how far each member should be ahead of the middle.
  std::optional<Floor::Way> first_way_;
  std::vector<Floor::Way> ways_;
};

}  // namespace crowdcheck::planner
