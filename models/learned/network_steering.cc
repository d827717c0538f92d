#include "models/learned/network_steering.h"

#include <algorithm>
#include <utility>

#include "models/prediction/goals/destination_steering.h"

namespace crowdcheck::learned {
namespace {

class SimulatedAgents final : public ControlledAgents {
 public:
  SimulatedAgents(const NetworkAssignment& assignment, size_t network_index, MotionState& motion)
      : assignment_(assignment), network_index_(network_index), motion_(motion) {}

  [[nodiscard]] bool contains(int slot) const override {
    return assignment_.network_of_role[static_cast<size_t>(motion_.crowd[slot].role)] == network_index_;
  }

  // Companions share most of a draw, as they do the wander. Each one's draw is still standard normal.
  void draw_normals(int slot, size_t lane, std::span<float> normals) const override {
    std::ranges::fill(normals, 0);
    if (!assignment_.random) return;
    const DriveState& drive = motion_.drive(slot);
    const double shared = has_lane(drive.has_companions, lane) ? motion_.parameters().noise.intent_shared : 0;
    add_draws(stream_id(drive.identity, RandomPurpose::kIntent), lane, 1 - shared, normals);
    if (shared > 0)
      add_draws(stream_id(motion_.crowd[slot].group[lane], RandomPurpose::kSharedIntent), lane, shared, normals);
  }

  void set_velocity(int slot, size_t lane, Vec2 pace) override {
    if (!std::isfinite(pace.x + pace.y))
      assignment_.networks[network_index_].weights->throw_error("the network's numbers overflow");
    DriveState& drive = motion_.drive(slot);
    drive.wander.set(lane, clamp_length(pace, drive.top_speed[lane]));
  }

 private:
  void add_draws(uint32_t stream, size_t lane, double variance, std::span<float> normals) const {
    RandomStream random(threefry({motion_.tick, stream}, {motion_.key_first[lane], motion_.key_second[lane]}), 0);
    for (size_t k = 0; k < normals.size(); k += 2) {
      const Vec2 pair = std::sqrt(variance) * random.normal2();
      normals[k] += static_cast<float>(pair.x);
      if (k + 1 < normals.size()) normals[k + 1] += static_cast<float>(pair.y);
    }
  }

  const NetworkAssignment& assignment_;
  size_t network_index_;
  MotionState& motion_;
};

// Gives a history to someone who has just appeared. A named person who was not observed, and has no goal or direction,
// is taken to have always moved as they do now.
void initialise_history(const Person* person, Vec2 velocity, AgentState& agent) {
  if (person != nullptr && !person->paces.empty()) {
    std::for_each(person->paces.rbegin(), person->paces.rend(), [&](Vec2 pace) { agent.add_pace(pace); });
    return;
  }
  const bool is_steady = person != nullptr && !person->observed && person->goals.empty() && !person->direction;
  for (int k = is_steady ? kMaxPaces : 1; k > 0; --k) agent.add_pace(velocity);
}

class NetworkSteering {
 public:
  explicit NetworkSteering(const NetworkAssignment& assignment) : assignment_(assignment) {
    recurrent_states_.reserve(assignment.networks.size());
    for (const NetworkAssignment::AssignedNetwork& assigned : assignment.networks) {
      recurrent_states_.push_back(assigned.network->make_recurrent_state(assignment.surroundings));
    }
  }

  void steer(MotionState& motion) {
    if (motion.tick == 0) {
      slot_states_.assign(motion.drives.size(), {});
      for (std::vector<AgentState>& agents : observation_.agents) agents.assign(slot_states_.size(), {});
    }
    for (const int slot : motion.crowd.active) take_control(motion, slot);
    const uint32_t ticks = time_steps_in(kPaceSeconds, motion.dt);
    if (motion.tick % ticks != 0) return;
    observation_.slots = motion.crowd.active;
    for (const int slot : observation_.slots) record_pace(motion, slot, static_cast<double>(motion.dt) * ticks);
    for (size_t k = 0; k < recurrent_states_.size(); ++k) {
      for (const int slot : observation_.slots) update_frames(motion, slot, assignment_.networks[k].follows_goals);
      if (motion.tick == 0) recurrent_states_[k]->start(observation_);
      SimulatedAgents controlled(assignment_, k, motion);
      recurrent_states_[k]->step(observation_, controlled);
    }
  }

 private:
  struct ControlledSlot {
    LaneMask lanes = 0;
    Floats speed = {};  // The preferred speed.
  };

  // The simulator's preferred velocity is speed * heading + wander. With the speed set to zero, a network controls it
  // through the wander.
  void take_control(MotionState& motion, int slot) {
    const Body& body = motion.crowd[slot];
    DriveState& drive = motion.drive(slot);
    ControlledSlot& slot_state = slot_states_[static_cast<size_t>(slot)];
    for (const size_t lane : EachLane(body.present & ~slot_state.lanes)) {
      slot_state.speed[lane] = std::exchange(drive.preferred_speed[lane], 0);
      drive.inverse_tau[lane] = 1 / motion.dt;
      drive.wander.set(lane, body.velocity.get(lane));
    }
    slot_state.lanes |= body.present;
  }

  void record_pace(const MotionState& motion, int slot, double seconds) {
    const Body& body = motion.crowd[slot];
    const Person* person = motion.site->roles()[static_cast<size_t>(body.role)].person;
    for (size_t lane = 0; lane < kLanes; ++lane) {
      AgentState& agent = observation_.agents[lane][static_cast<size_t>(slot)];
      if (!has_lane(body.present, lane)) {
        agent.pace_count = 0;
        continue;
      }
      if (agent.present()) {
        agent.add_pace((body.at.get(lane) - agent.at) / seconds);
      } else {
        initialise_history(person, body.velocity.get(lane), agent);
      }
      agent.at = body.at.get(lane);
    }
  }

  [[nodiscard]] Vec2 preferred_velocity_of(const MotionState& motion, int slot, size_t lane) const {
    const Body& body = motion.crowd[slot];
    const DriveState& drive = motion.drive(slot);
    if (has_lane(body.arrived, lane) || drive.start_time[lane] > (motion.tick + 0.001) * motion.dt) return {};
    const double speed = slot_states_[static_cast<size_t>(slot)].speed[lane];
    if (!has_lane(drive.on_route, lane)) return speed * drive.heading.get(lane);
    const Vec2 at = body.at.get(lane);
    const Vec2 aim = drive.waypoint.get(lane);
    return speed * unit(closest_on_segment(aim, aim + drive.waypoint_span.get(lane), at) - at);
  }

  void update_frames(const MotionState& motion, int slot, bool with_goal) {
    for (const size_t lane : EachLane(motion.crowd[slot].present)) {
      AgentState& agent = observation_.agents[lane][static_cast<size_t>(slot)];
      agent.preferred_velocity = with_goal ? preferred_velocity_of(motion, slot, lane) : Vec2{};
      agent.update_frame();
    }
  }

  const NetworkAssignment& assignment_;
  std::vector<std::unique_ptr<RecurrentState>> recurrent_states_;
  std::vector<ControlledSlot> slot_states_;  // By slot.
  BatchObservation observation_;
};

}  // namespace

Simulation::SteeringHook network_steering(const NetworkAssignment& assignment) {
  return [steering = std::make_shared<NetworkSteering>(assignment)](MotionState& motion) { steering->steer(motion); };
}

}  // namespace crowdcheck::learned
