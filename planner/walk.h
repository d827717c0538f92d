// The moves that are open to a party, and where each would take its members.
//
// The party moves as one: all get the move's velocity, and each a small correction toward their place in it. So the
// cost grows with the party's size, and not with the number of combinations of their moves.
#pragma once

#include <vector>

#include "planner/floor.h"
#include "planner/situation.h"

namespace crowdcheck::planner {

// Following the route comes first, and waiting last. `heading` is the route's.
std::vector<Move> list_moves(const Options& options, Vec2 heading);

struct Walk {
  Move move;
  Vec2 user_velocity;  // The advice that goes with it.
  size_t members = 0;
  std::vector<Vec2> at;  // [state][member]
  std::vector<Vec2> velocity;
  std::optional<int64_t> arrival;  // The state at which the party arrives.
  double seconds_to_go = 0;
};

class Escort {
 public:
  // The floor must know the goal. All three must outlive the escort.
  Escort(const std::vector<Member>& party, Floor& floor, const Options& options);

  // The route from where the party is now.
  [[nodiscard]] const std::optional<Floor::Way>& way() const { return first_way_; }
  [[nodiscard]] bool arrived() const { return has_arrived(start_); }

  // Whether walls ahead, or round the party, leave it no room to keep its places.
  [[nodiscard]] bool in_file() const { return !leads_.empty(); }

  // What each member should do now for the party to move at a velocity.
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
  std::vector<Vec2> places_;   // Where each should be, from the centroid.
  std::vector<double> leads_;  // In file: how many metres each should be ahead of the middle.
  std::optional<Floor::Way> first_way_;
  std::vector<Floor::Way> ways_;
};

}  // namespace crowdcheck::planner
