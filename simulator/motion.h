// The working state of a simulation, and the phases of one step of the integrator. Simulation runs them in order.
//
// Every phase leaves a lane's numbers independent of the other lanes. Lists that the lanes share only ever hold too
// much, never too little; what a lane does not need is masked to an exact zero; and sums run in the order of slots.
#pragma once

#include <vector>

#include "simulator/crowd_state.h"
#include "simulator/neighbours.h"
#include "simulator/site.h"

namespace crowdcheck {

// Accelerations below this many m/s^2 are dropped.
inline constexpr float kNegligible = 0.001F;

// Bodies that would end a step with less than this many metres between them are handed to the contact solver.
inline constexpr float kContactMargin = 0.05F;

// Walls take at most this share of the driving force from someone on a route. The route has allowed for them already,
// and a slow walker would otherwise stall for good between the posts of a door.
inline constexpr float kMostWallBraking = 0.5F;

// People look up their route this often, and whenever they are this many metres from what they were heading for.
inline constexpr uint32_t kTicksPerLookUp = 5;
inline constexpr float kUponAim = 0.15F;

// What moves one person, in every lane. It goes with the Body in the same slot.
struct Drive {
  Floats2 heading;  // e: a unit vector, or zero for someone with nowhere to go.
  Floats2 acceleration;
  Floats inverse_mass;
  Floats agility;  // 1 / tau
  Floats speed;
  Floats top_speed;
  Floats start;
  Floats2 wander;  // Added to the preferred velocity.
  Floats wander_scale;
  Floats wander_limit;
  Floats2 aim;  // They head for the closest point of the segment from `aim` to `aim + aim_span`.
  Floats2 aim_span;
  Floats2 target;       // Where the current leg ends, if at a point;
  Floats target_reach;  // negative if it does not;
  Words target_zone;    // and the zone it ends in, if it does.
  Floats halo;          // As in Walker.
  Floats heft;
  uint32_t identity = 0;
  bool observed = false;
  LaneMask seeking = 0;  // On the way to a goal.
  LaneMask walking = 0;  // Set off and not arrived.
  LaneMask grouped = 0;  // With companions, present or not.
  LaneMask lost = 0;     // In need of a new aim.
};

// A piece of wall in the form that its kernel reads.
struct WallLanes {
  float x = 0;
  float y = 0;
  float span_x = 0;
  float span_y = 0;
  float inverse_square = 0;  // Of the span; 0 for a pillar.
  float radius = 0;
  float before_x = 0;
  float before_y = 0;
  float last_share = 0;  // How far along it one can be and still face it: 1, or infinity past an open end.
};

// Two people, or a person and a piece of wall, and the lanes in which something holds of them.
struct Link {
  int first = 0;
  int second = 0;
  LaneMask lanes = 0;
};

// A piece of wall that has people close by on both sides, as seen by one of them.
struct Screen {
  int wall = 0;
  LaneMask left = 0;  // Where this person is close by on its left, and on its right.
  LaneMask right = 0;
};

// Two bodies, or a body and a wall, that touch or are about to, in one lane.
struct Contact {
  int first = 0;
  int second = -1;  // -1 for a wall.
  size_t lane = 0;
  Vec2 normal;         // Toward the first.
  double overlap = 0;  // Now; never negative.
  double gap = 0;      // At the end of the step it is gap + dt * (relative velocity . normal).
  double impulse = 0;
};

// What the law needs of one person in one lane, besides their position.
enum GridField : size_t {
  kVelocityX,
  kVelocityY,
  kHeadingX,
  kHeadingY,
  kRadius,
  kInverseMass,
  kGroup,
  kHalo,
  kHeft,
  kGridFields
};

// How many of those are carried, if all have the same body and walk alone, and if nobody stands for a group.
inline constexpr size_t kFieldsIfAlike = kRadius;
inline constexpr size_t kFieldsIfUnfused = kHalo;

struct Motion {
  const Site* site = nullptr;
  float dt = 0;
  uint32_t tick = 0;  // Steps of length dt taken so far.
  Words key_first;    // Each lane's random key.
  Words key_second;
  float top_speed = 0;            // Of anyone in any lane.
  float reach = 0;                // No law is felt from farther than this, in any lane;
  float wall_reach = 0;           // nor any wall;
  float contact_reach = 0;        // nor can two centres farther apart lead to contact within a step.
  float common_inverse_mass = 0;  // If everyone has the same.
  bool fused = false;  // Walkers may have a halo and heft. The same in every batch, as it can change rounding.

  std::vector<WallLanes> walls;
  std::vector<int> all_walls;  // Their indices if they are few, and otherwise empty.

  CrowdState crowd;
  std::vector<Drive> drives;
  std::vector<Link> companions;

  // Worked out within a step.
  Neighbours neighbours;
  std::vector<std::vector<int>> near_walls;  // By slot; unused if the walls are few.
  float walked_since_listing = 0;
  std::vector<std::vector<Screen>> screens;  // By slot, ascending by wall.
  bool has_screens = false;
  std::vector<Screen> wall_sides;  // By wall: where anyone is close by on each side.
  std::vector<Link> close_pairs;
  std::vector<Link> close_walls;
  std::vector<Contact> contacts;
  std::vector<Floats2> companion_offsets;  // By slot: scratch for add_group_forces.
  std::vector<Floats> companion_counts;
  // Scratch for add_grid_forces. Odd strides keep the streams from falling on the same lines of the cache.
  std::vector<float> grid_records;                                     // [lane][rank][field]
  std::vector<float> grid_columns;                                     // [field][place]
  std::array<std::vector<std::array<float, 2>>, kLanes> grid_results;  // Accelerations, by rank.
  std::vector<LaneMask> grid_touches;
  std::vector<int> grid_screens;
  std::vector<int> walls_between;  // Scratch for add_group_forces.

  [[nodiscard]] const SfmParameters& parameters() const { return site->scene().parameters; }
  [[nodiscard]] const std::vector<int>& walls_near(int slot) const {
    return all_walls.empty() ? near_walls[static_cast<size_t>(slot)] : all_walls;
  }
  // A large crowd is bound by memory, so what is the same for everyone is not carried for each.
  [[nodiscard]] size_t grid_fields() const {
    if (fused) return kGridFields;
    return crowd.common_radius > 0 && common_inverse_mass > 0 && companions.empty() ? kFieldsIfAlike : kFieldsIfUnfused;
  }
  [[nodiscard]] float* grid_records_of(size_t lane) { return &grid_records[lane * (grid_records.size() / kLanes)]; }
  [[nodiscard]] Drive& drive(int slot) { return drives[static_cast<size_t>(slot)]; }
  [[nodiscard]] const Drive& drive(int slot) const { return drives[static_cast<size_t>(slot)]; }
};

// The step between states is cut into this many ticks of at most 0.05 s.
int ticks_per_state(double step);

// The preferred velocity wanders, or changes its pace, once in this many ticks.
uint32_t ticks_per_wander(double dt);

void change_paces(Motion& motion);
void wander(Motion& motion);
void set_driving_forces(Motion& motion);  // Also sets the headings.
void list_near_walls(Motion& motion);
void add_wall_forces(Motion& motion);  // Also lists close_walls and the screens.
void add_pair_forces(Motion& motion);  // Also lists close_pairs.
void add_grid_forces(Motion& motion);  // The same, where the neighbours are in grids.
void add_group_forces(Motion& motion);
void accelerate(Motion& motion);
void narrow_contacts(Motion& motion);  // Keeps of close_pairs and close_walls what the solver needs.
void resolve_contacts(Motion& motion);
void move(Motion& motion);

// The lanes in which a person has come to the end of their leg. Also marks as lost those who are upon their aim.
void find_leg_ends(Motion& motion, std::vector<Link>& ends);

}  // namespace crowdcheck
