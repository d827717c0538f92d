// Places the members of a group, given where the group's particle is. They keep their shape in the open, and close up
// into single file where it is narrow. Nothing here acts back on the simulation.
#pragma once

#include <span>
#include <vector>

#include "simulator/walls.h"

namespace crowdcheck {

struct Rider {
  int slot = 0;
  double radius = 0;
  Vec2 place;  // The offset from the centre, where there is room.
  Vec2 at;
  Vec2 velocity;
  double in_file = 0;  // The distance ahead of the centre, in single file.
  bool arrived = false;
};

// Members slide along the walls, and one who loses the line of sight to the centre follows its trail.
class Formation {
 public:
  // The members' offsets must be set. `speed` is the group's preferred speed, and `goal` is its goal zone, or null.
  Formation(const Walls& walls, std::vector<Rider> riders, Vec2 centre, double speed, const Shape* goal);

  [[nodiscard]] std::span<const Rider> riders() const { return riders_; }

  // Places the members of a group that appears after the start.
  void enter(Vec2 centre);

  // Moves the members along with the particle. After the particle's arrival, it moves only those who have arrived
  // themselves.
  void follow(Vec2 centre, Vec2 velocity, double seconds);

  // Records that the particle has arrived where it is. So have the members, except those outside the goal zone.
  void arrive();

  // Moves the members who have not arrived toward where the particle arrived.
  void bring_in_stragglers(double seconds);

 private:
  [[nodiscard]] double room_round(Vec2 centre, double enough);
  [[nodiscard]] double squeeze_for(double room) const;
  [[nodiscard]] Vec2 offset_of(const Rider& rider) const;
  void line_up(Vec2 axis);
  void adapt(double room, Vec2 velocity, double seconds);
  [[nodiscard]] Vec2 catch_up(const Rider& rider, Vec2 target, double stride) const;
  bool move_among_walls(Rider& rider, Vec2 wish, double stride) const;

  const Walls* walls_;
  std::vector<Rider> riders_;
  Vec2 centre_;
  double speed_;
  const Shape* goal_;
  double core_ = 0;     // The largest radius of a member.
  double extent_ = 0;   // The radius that holds a body of that size at every offset.
  double squeeze_ = 0;  // The compression goes from 0, the full shape, to 1, single file.
  Vec2 axis_;           // The unit vector along the file.
  bool in_place_ = true;
  bool arrived_ = false;
  Vec2 arrived_at_;
  double since_arrival_ = 0;
  std::vector<Vec2> trail_;  // Where the centre has been since everyone last saw it.
  double waited_ = 0;        // The time since everyone last saw the centre.
  double room_ = 0;          // The centre's distance from the walls, at the last step.
  Circle clear_;             // No wall is within this circle.
};

}  // namespace crowdcheck
