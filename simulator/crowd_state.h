// Where everyone is, in kLanes runs at once: all that a formula can see of a crowd.
#pragma once

#include <vector>

#include "base/lanes.h"

namespace crowdcheck {

// Where a person is absent they are parked far away, each on a spot of their own. No kernel then needs to ask who is
// present: the absent are out of everyone's reach, and closest to no one.
inline constexpr float kParkingPitch = 1e12F;
inline constexpr float kBeyondAnyone = kParkingPitch / 4;

// One person, in every lane.
struct Body {
  Floats2 at;
  Floats2 velocity;
  Floats radius;
  Words group;  // Equal for companions, and for no one else.
  LaneMask present = 0;
  LaneMask arrived = 0;
  int role = 0;  // Which named person or crowd this is.

  // No companion's slot is farther below or above their own than this. It spares a search of the whole crowd.
  int companions_below = kAnyDistance;
  int companions_above = kAnyDistance;
  static constexpr int kAnyDistance = 1 << 30;
};

struct CrowdState {
  std::vector<Body> bodies;      // A person keeps their slot throughout a run.
  std::vector<int> active;       // The slots that are present in some lane, ascending.
  std::vector<int> first_slots;  // For each role, and the end of the last.
  float common_radius = 0;       // If everyone has the same, and otherwise 0.
  uint64_t stamp = 0;  // If it is not 0, it changes whenever anything else does, so observables may be remembered.

  [[nodiscard]] int slots() const { return static_cast<int>(bodies.size()); }
  [[nodiscard]] Body& operator[](int slot) { return bodies[static_cast<size_t>(slot)]; }
  [[nodiscard]] const Body& operator[](int slot) const { return bodies[static_cast<size_t>(slot)]; }

  // Makes a person absent in some lanes. `active` is left for the caller to bring up to date.
  void park(int slot, LaneMask lanes) {
    Body& body = (*this)[slot];
    body.present &= static_cast<LaneMask>(~lanes);
    for (const size_t lane : EachLane(lanes)) {
      body.at.set(lane, {kParkingPitch * static_cast<float>(slot + 1), 0});
      body.velocity.set(lane, {});
    }
  }
};

}  // namespace crowdcheck
