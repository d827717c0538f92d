// Places the members of a group, given where the group's particle is. They keep their shape in the open, and close up
// into single file where it is narrow. Nothing here acts back on the simulation.
#pragma once

#include <span>
#include <vector>

#include "simulator/geometry/walls.h"

namespace crowdcheck {

struct FormationMember {
  int slot = 0;
  double radius = 0;
  Vec2 home_offset;  // The offset from the centre, where there is room.
  Vec2 at;
  Vec2 velocity;
  double file_position = 0;  // The distance ahead of the centre, in single file.
  bool arrived = false;
};

// Members slide along the walls, and one who loses the line of sight to the centre follows its trail.
class Formation {
 public:
  // The members' offsets must be set. `speed` is the group's preferred speed, and `goal` is its goal zone, or null.
  Formation(const Walls& walls, std::vector<FormationMember> members, Vec2 centre, double speed, const Shape* goal);

  [[nodiscard]] std::span<const FormationMember> members() const { return members_; }

  // Places the members of a group that appears after the start.
  void place_at(Vec2 centre);

  // Moves the members along with the particle. After the particle's arrival, it moves only those who have arrived
  // themselves.
  void follow(Vec2 centre, Vec2 velocity, double seconds);

  // Records that the particle has arrived where it is. So have the members, except those outside the goal zone.
  void arrive();

  // Moves the members who have not arrived toward where the particle arrived.
  void move_stragglers(double seconds);

 private:
  [[nodiscard]] double clearance_around(Vec2 centre, double enough);
  [[nodiscard]] double compression_for(double clearance) const;
  [[nodiscard]] Vec2 offset_of(const FormationMember& member) const;
  void order_into_file(Vec2 axis);
  void adapt_to_clearance(double clearance, Vec2 velocity, double seconds);
  [[nodiscard]] Vec2 catch_up(const FormationMember& member, Vec2 target, double stride) const;
  bool move_among_walls(FormationMember& member, Vec2 target, double stride) const;

  const Walls* walls_;
  std::vector<FormationMember> members_;
  Vec2 centre_;
  double speed_;
  const Shape* goal_;
  double core_radius_ = 0;  // The largest radius of a member.
  double extent_ = 0;       // The radius that holds a body of that size at every offset.
  double compression_ = 0;  // The compression goes from 0, the full shape, to 1, single file.
  Vec2 file_axis_;          // The unit vector along the file.
  bool in_place_ = true;
  bool arrived_ = false;
  Vec2 arrived_at_;
  double seconds_since_arrival_ = 0;
  std::vector<Vec2> trail_;   // Where the centre has been since everyone last saw it.
  double seconds_apart_ = 0;  // The time since everyone last saw the centre.
  double clearance_ = 0;      // The centre's distance from the walls, at the last step.
  Circle free_circle_;        // No wall is within this circle.
};

}  // namespace crowdcheck
