// Where the members of a group are, given where its particle is. Nothing here acts back on the simulation.
#pragma once

#include <span>
#include <vector>

#include "simulator/walls.h"

namespace crowdcheck {

struct Rider {
  int slot = 0;
  double radius = 0;
  Vec2 place;  // From the centre, where there is room.
  Vec2 at;
  Vec2 velocity;
  double in_file = 0;  // Metres ahead of the centre, in single file.
  bool arrived = false;
};

// Members slide along the walls, and one who loses sight of the centre follows its trail.
class Formation {
 public:
  // The riders have their places. `speed` is the group's preferred one, and `goal` its zone, if it has one.
  Formation(const Walls& walls, std::vector<Rider> riders, Vec2 centre, double speed, const Shape* goal);

  [[nodiscard]] std::span<const Rider> riders() const { return riders_; }

  // Puts down a party that appears after the start.
  void enter(Vec2 centre);

  // Takes the members along with the particle. After the arrival, only those who have arrived themselves.
  void follow(Vec2 centre, Vec2 velocity, double seconds);

  // The particle has arrived where it is now. So have the members, but for those outside the goal zone.
  void arrive();

  // Those walk on toward where the particle arrived.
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
  double core_ = 0;     // The largest radius,
  double extent_ = 0;   // and that of a circle round all the places with such a body on each.
  double squeeze_ = 0;  // From 0, everyone in their place, to 1, single file
  Vec2 axis_;           // along this unit vector.
  bool in_place_ = true;
  bool arrived_ = false;
  Vec2 arrived_at_;
  double since_arrival_ = 0;
  std::vector<Vec2> trail_;  // Where the centre has been since everyone last saw it,
  double waited_ = 0;        // which was this many seconds ago.
  double room_ = 0;          // Round the centre, at the last step.
  Circle clear_;             // No wall is within it.
};

}  // namespace crowdcheck
