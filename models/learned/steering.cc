#include "models/learned/steering.h"

#include <algorithm>
#include <utility>

#include "models/prediction/wayfinder.h"

namespace crowdcheck::learned {
namespace {

class SimulatedCharges final : public Charges {
 public:
  SimulatedCharges(const Casting& casting, size_t network_index, Motion& motion)
      : casting_(casting), director_(network_index), motion_(motion) {}

  [[nodiscard]] bool has(int slot) const override {
    return casting_.of_roles[static_cast<size_t>(motion_.crowd[slot].role)] == director_;
  }

  // Companions share most of a draw, as they do the wander. Each one's draw is still standard normal.
  void draw(int slot, size_t lane, std::span<float> normals) const override {
    std::ranges::fill(normals, 0);
    if (!casting_.random) return;
    const Drive& drive = motion_.drive(slot);
    const double shared = has_lane(drive.grouped, lane) ? motion_.parameters().noise.intent_shared : 0;
    add_draws(stream_name(drive.identity, Purpose::kIntent), lane, 1 - shared, normals);
    if (shared > 0)
      add_draws(stream_name(motion_.crowd[slot].group[lane], Purpose::kSharedIntent), lane, shared, normals);
  }

  void walk(int slot, size_t lane, Vec2 pace) override {
    if (!std::isfinite(pace.x + pace.y))
      casting_.directors[director_].weights->refuse("the network's numbers overflow");
    Drive& drive = motion_.drive(slot);
    drive.wander.set(lane, at_most(pace, drive.top_speed[lane]));
  }

 private:
  void add_draws(uint32_t name, size_t lane, double variance, std::span<float> normals) const {
    RandomStream random(threefry({motion_.tick, name}, {motion_.key_first[lane], motion_.key_second[lane]}), 0);
    for (size_t k = 0; k < normals.size(); k += 2) {
      const Vec2 pair = std::sqrt(variance) * random.normal2();
      normals[k] += static_cast<float>(pair.x);
      if (k + 1 < normals.size()) normals[k + 1] += static_cast<float>(pair.y);
    }
  }

  const Casting& casting_;
  size_t director_;
  Motion& motion_;
};

// Gives a history to someone who has just appeared. A named person who was not observed, and has no goal or direction,
// is taken to have always moved as they do now.
void give_past(const Person* person, Vec2 velocity, Figure& figure) {
  if (person != nullptr && !person->paces.empty()) {
    std::for_each(person->paces.rbegin(), person->paces.rend(), [&](Vec2 pace) { figure.add_pace(pace); });
    return;
  }
  const bool is_steady = person != nullptr && !person->observed && person->goals.empty() && !person->direction;
  for (int k = is_steady ? kMostPaces : 1; k > 0; --k) figure.add_pace(velocity);
}

class Reins {
 public:
  explicit Reins(const Casting& casting) : casting_(casting) {
    minds_.reserve(casting.directors.size());
    for (const Casting::Director& director : casting.directors) {
      minds_.push_back(director.network->make_mind(casting.surroundings));
    }
  }

  void steer(Motion& motion) {
    if (motion.tick == 0) {
      held_.assign(motion.drives.size(), {});
      for (std::vector<Figure>& figures : sight_.figures) figures.assign(held_.size(), {});
    }
    for (const int slot : motion.crowd.active) take_over(motion, slot);
    const uint32_t ticks = ticks_in(kPaceSeconds, motion.dt);
    if (motion.tick % ticks != 0) return;
    sight_.slots = motion.crowd.active;
    for (const int slot : sight_.slots) note_pace(motion, slot, static_cast<double>(motion.dt) * ticks);
    for (size_t k = 0; k < minds_.size(); ++k) {
      for (const int slot : sight_.slots) face(motion, slot, casting_.directors[k].reads_wishes);
      if (motion.tick == 0) minds_[k]->start(sight_);
      SimulatedCharges charges(casting_, k, motion);
      minds_[k]->step(sight_, charges);
    }
  }

 private:
  struct Held {
    LaneMask lanes = 0;
    Floats speed = {};  // The preferred speed.
  };

  // The simulator's preferred velocity is speed * heading + wander. With the speed set to zero, a network controls it
  // through the wander.
  void take_over(Motion& motion, int slot) {
    const Body& body = motion.crowd[slot];
    Drive& drive = motion.drive(slot);
    Held& held = held_[static_cast<size_t>(slot)];
    for (const size_t lane : EachLane(body.present & ~held.lanes)) {
      held.speed[lane] = std::exchange(drive.speed[lane], 0);
      drive.agility[lane] = 1 / motion.dt;
      drive.wander.set(lane, body.velocity.get(lane));
    }
    held.lanes |= body.present;
  }

  void note_pace(const Motion& motion, int slot, double seconds) {
    const Body& body = motion.crowd[slot];
    const Person* person = motion.site->roles()[static_cast<size_t>(body.role)].person;
    for (size_t lane = 0; lane < kLanes; ++lane) {
      Figure& figure = sight_.figures[lane][static_cast<size_t>(slot)];
      if (!has_lane(body.present, lane)) {
        figure.known = 0;
        continue;
      }
      if (figure.present()) {
        figure.add_pace((body.at.get(lane) - figure.at) / seconds);
      } else {
        give_past(person, body.velocity.get(lane), figure);
      }
      figure.at = body.at.get(lane);
    }
  }

  [[nodiscard]] Vec2 wish_of(const Motion& motion, int slot, size_t lane) const {
    const Body& body = motion.crowd[slot];
    const Drive& drive = motion.drive(slot);
    if (has_lane(body.arrived, lane) || drive.start[lane] > (motion.tick + 0.001) * motion.dt) return {};
    const double speed = held_[static_cast<size_t>(slot)].speed[lane];
    if (!has_lane(drive.seeking, lane)) return speed * drive.heading.get(lane);
    const Vec2 at = body.at.get(lane);
    const Vec2 aim = drive.aim.get(lane);
    return speed * unit(closest_on_segment(aim, aim + drive.aim_span.get(lane), at) - at);
  }

  void face(const Motion& motion, int slot, bool with_wish) {
    for (const size_t lane : EachLane(motion.crowd[slot].present)) {
      Figure& figure = sight_.figures[lane][static_cast<size_t>(slot)];
      figure.wish = with_wish ? wish_of(motion, slot, lane) : Vec2{};
      figure.face();
    }
  }

  const Casting& casting_;
  std::vector<std::unique_ptr<Mind>> minds_;
  std::vector<Held> held_;  // By slot.
  Sight sight_;
};

}  // namespace

Simulation::Steering network_steering(const Casting& casting) {
  return [reins = std::make_shared<Reins>(casting)](Motion& motion) { reins->steer(motion); };
}

}  // namespace crowdcheck::learned
