// Leads the observed people of a batch to destinations that are drawn from their chances.
//
// Nobody snaps onto their route: the angle between their heading and the route's starts as observed, and fades.
// At the destination they stop, or draw another from how they are moving. So does someone who sets off.
#pragma once

#include <array>
#include <vector>

#include "models/prediction/goals.h"
#include "simulator/motion.h"

namespace crowdcheck {

// The number of ticks that comes closest to so many seconds; at least one.
uint32_t ticks_in(double seconds, double dt);

// A Simulation::Steering. The goals must outlive it.
class Wayfinder {
 public:
  // It sets the headings `every` so many seconds, and the angle falls by a factor e in `settle` seconds.
  Wayfinder(const Goals& goals, double every, double settle) : goals_(&goals), every_(every), settle_(settle) {}

  void operator()(Motion& motion);

  // Of a metre where each person was when they were last led; 1 for anyone else.
  [[nodiscard]] Floats cost(int slot) const;

 private:
  struct Quest {
    const CostToGo* map = nullptr;  // Null for someone who goes straight on.
    float angle = 0;
    float speed = 0;  // Their preferred speed, which changes when they stop or set off.
    float cost = 1;
    uint32_t draws = 0;
  };
  struct Seeker {
    Motion* motion;
    int slot;
    size_t lane;
    Quest* quest;
  };

  static Vec2 draw(const Seeker& seeker);
  void choose(const Seeker& seeker, std::span<const double> chances, double number) const;
  void arrive(const Seeker& seeker) const;
  void lead(const Seeker& seeker, float kept) const;

  const Goals* goals_;
  double every_;
  double settle_;
  std::vector<std::array<Quest, kLanes>> quests_;  // For each named person.
};

}  // namespace crowdcheck
