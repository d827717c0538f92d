// The equations of motion for one run, in double precision and plain loops: what the vector path is tested against,
// and the baseline of its benchmark. It draws the same people and the same noise. People who arrive later, stopping
// and setting off, and the guard for centres pressed right onto a wall are left out.
#pragma once

#include <vector>

#include "simulator/laws.h"
#include "simulator/population.h"
#include "simulator/route_cache.h"

namespace crowdcheck {

class PlainSimulation {
 public:
  struct Individual : Agent {
    Walker drawn;
    bool leaves = false;
    bool walking = false;
    size_t leg = 0;
    Aim aim;
    bool lost = true;
    Vec2 wander;

    [[nodiscard]] bool seeking() const { return drawn.itinerary && leg < drawn.itinerary->legs.size(); }
    [[nodiscard]] bool arrived() const { return drawn.itinerary && !seeking(); }
  };

  explicit PlainSimulation(const Site& site);

  void start(uint64_t seed, uint64_t run);
  void advance();

  // Those who are present, in the order of their slots.
  [[nodiscard]] const std::vector<Individual>& people() const { return people_; }

 private:
  void tick();
  void steer(Individual& person);
  void wander(Individual& person, Vec2 heading) const;
  [[nodiscard]] Vec2 acceleration(const Individual& person) const;
  void resolve_contacts();
  void end_legs(Individual& person) const;
  [[nodiscard]] Vec2 noise(uint32_t identity, Purpose purpose) const;

  const Site& site_;
  const SfmParameters& parameters_;
  int ticks_per_state_;
  double dt_;
  double reach_ = 0;
  uint32_t tick_ = 0;
  RandomWords key_ = {};
  std::vector<Individual> people_;
  RouteCache routes_;
};

}  // namespace crowdcheck
