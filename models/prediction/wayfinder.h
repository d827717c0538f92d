// Steers the observed people of a batch to destinations that are drawn from their inferred probabilities.
//
// People turn onto their route gradually: the angle between their heading and the route starts as observed, and decays.
// At the destination they either stop, or draw another destination from how they are moving. Someone who sets off after
// standing also draws one.
#pragma once

#include <array>
#include <vector>

#include "models/prediction/goals.h"
#include "simulator/motion.h"

namespace crowdcheck {

// Returns the number of time steps of length `dt` that comes closest to `seconds`, and at least one.
uint32_t ticks_in(double seconds, double dt);

// A steering function for a simulation. The GoalInference must outlive it.
class Wayfinder {
 public:
  // The headings are set every `interval_seconds`, and the angle falls by a factor e in `settle_seconds`.
  Wayfinder(const Goals& goals, double every, double settle) : goals_(&goals), every_(every), settle_(settle) {}

  void operator()(Motion& motion);

  // Returns the cost of a metre where a person was when they were last steered, or 1 for someone who is not steered.
  [[nodiscard]] Floats cost(int slot) const;

 private:
  struct Quest {
    const CostToGo* map = nullptr;  // The map is null for someone who goes straight on.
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
