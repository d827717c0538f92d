// The social force model on kLanes runs at once. Each lane's run depends on its seed and number alone.
#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "base/clock.h"
#include "base/run_numbers.h"
#include "simulator/motion.h"
#include "simulator/population.h"
#include "simulator/roster.h"
#include "simulator/route_cache.h"

namespace crowdcheck {

// Whether people react to each other at all. Those who do not still keep to their routes and off the walls.
enum class Company { kFelt, kIgnored };

class Simulation {
 public:
  // Replaces the people drawn for a lane by agents that may stand for several. It keeps the order of
  // PopulationSampler::walkers(), and rewrites the parties to match. A crowd's agents then fill the first of its slots.
  using Fuse = std::function<std::span<const Walker>(size_t lane, std::span<const Walker> people,
                                                     std::span<std::vector<Party>> parties)>;

  // It is called before every tick, once people have looked up their routes. It may change their waypoints, headings
  // and preferred speeds, and must keep each lane independent of the others.
  using Steering = std::function<void(Motion& motion)>;

  // The site must outlive the simulation.
  explicit Simulation(const Site& site, Fuse fuse = nullptr, Company company = Company::kFelt);

  void steer_with(Steering steering) { steering_ = std::move(steering); }

  // From the next start on, a long run may reuse the slots of those who have left, and slot_map() then says who is
  // where. It never does with a GroupMerger or a SteeringHook, since those keep data by slot.
  void allow_turnover(bool allowed) { turnover_allowed_ = allowed; }
  [[nodiscard]] const Roster& roster() const { return roster_; }

  // Puts run runs[k] into each lane k of `lanes`. Whoever would arrive after `last_state` is left out.
  void start(uint64_t seed, const RunNumbers& runs, LaneMask lanes, int64_t last_state);

  // Advances by the scene's time step. The lanes outside `lanes` are emptied.
  void advance(LaneMask lanes);

  // From here on the lane draws the random numbers of that run.
  void branch(size_t lane, uint64_t seed, uint64_t run);

  [[nodiscard]] double time() const { return time_of_state(state_, motion_.site->scene().step); }
  [[nodiscard]] const CrowdState& crowd() const { return motion_.crowd; }
  // Null for a small crowd of people who ignore each other, whose neighbours are not looked for.
  [[nodiscard]] const Neighbours* neighbours() const { return social_ || gridded_ ? &motion_.neighbours : nullptr; }
  [[nodiscard]] uint32_t identity(int slot) const { return motion_.drive(slot).identity; }
  [[nodiscard]] uint64_t agent_steps(size_t lane) const { return agent_steps_[lane]; }

 private:
  // How far along their itinerary one person is, in one lane.
  struct Journey {
    std::shared_ptr<const Itinerary> itinerary;
    size_t leg = 0;
  };

  // A party that has yet to appear in one lane.
  struct Entrance {
    int64_t state = 0;
    int first_slot = 0;
    int size = 0;
    uint32_t attempts = 0;
    std::vector<Vec2> velocities;
  };

  struct Extremes {
    double least_radius = kRadiusRange.most;
    double radius = 0;
    double mass = kMassRange.most;
    double speed = 0;
    double halo = 0;
    float least_inverse_mass = 1 / kMassRange.least;
    float most_inverse_mass = 0;
    double heft = 1;

    void include(const Body& body, const Drive& drive, size_t lane, Vec2 velocity);
  };

  // These are in simulation_start.cc.
  [[nodiscard]] double contact_reach(const Extremes& extremes) const;
  [[nodiscard]] float reach(const Extremes& extremes) const;
  static void require_room_for(const Role& role, int people);
  void lay_out_slots();
  void name_slot(int slot, size_t role, int number);
  void fill_lane(size_t lane);
  void seat(const Party& party, int first_slot, size_t lane, std::span<const Walker> walkers);
  void sort_entrances(size_t lane);
  void fill_slot(int slot, size_t lane, const Walker& walker);
  bool link(int first, int second);
  void link_companions();
  void set_reaches();

  // These are in simulation_slot_reuse.cc.
  [[nodiscard]] bool is_worth_turnover(int64_t last_state) const;
  void extend_horizon();
  void open_roster();
  [[nodiscard]] std::vector<int> members_to_keep() const;
  void move_to(std::vector<int> members);
  void turn_over();

  // These are in simulation.cc.
  void tick();
  void look_round();
  void appear(int slot, size_t lane, Vec2 at, Vec2 velocity);
  void remove(int slot, LaneMask lanes);
  void let_leave(LaneMask wanted);
  void let_enter();
  bool try_entrance(Entrance& entrance, size_t lane);
  void begin_leg(int slot, size_t lane);
  void end_legs();
  void steer();

  [[nodiscard]] const Role& role_of(int slot) const {
    return motion_.site->roles()[static_cast<size_t>(motion_.crowd[slot].role)];
  }
  [[nodiscard]] RandomWords key(size_t lane) const { return {motion_.key_first[lane], motion_.key_second[lane]}; }

  Motion motion_;
  Fuse fuse_;
  Steering steering_;
  bool social_;
  bool gridded_;
  int ticks_per_state_;
  int64_t state_ = 0;
  LaneMask lanes_ = 0;
  std::vector<std::array<Journey, kLanes>> journeys_;    // By slot; empty if nobody has a goal.
  std::array<std::vector<Entrance>, kLanes> entrances_;  // The latest first.
  std::vector<Link> leaving_;                            // Those who have just arrived, and leave at the next step.
  std::array<uint64_t, kLanes> present_ = {};
  std::array<uint64_t, kLanes> agent_steps_ = {};
  bool has_goals_ = false;

  bool turnover_allowed_ = false;
  Roster roster_;
  int64_t horizon_ = 0;                                       // Everyone who is due by this state has a slot.
  std::array<std::vector<PartySchedule>, kLanes> schedules_;  // By crowd.
  std::array<RandomWords, kLanes> first_keys_ = {};  // Arrivals use these keys, so branching does not change them.

  // Scratch, and caches that change no result.
  Extremes extremes_;                           // Over everyone who was drawn for any lane.
  std::array<Extremes, kLanes> lane_extremes_;  // Over those who have appeared. A lane's grid uses only these.
  std::array<std::vector<std::vector<Party>>, kLanes> parties_;
  Population population_;
  Occupancy occupancy_;
  RouteCache route_cache_;
  std::vector<Link> leg_ends_;
  std::vector<int> held_up_;
  std::vector<Circle> entering_;
  std::vector<char> beside_;
};

}  // namespace crowdcheck
