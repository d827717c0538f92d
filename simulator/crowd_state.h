// Where everyone is, in kLanes runs at once. This is all that a formula can see of a crowd. A slot is the index of a
// person in these arrays, and a person's rank is their index in `active`.
#pragma once

#include <vector>

#include "base/lanes.h"

namespace crowdcheck {

// In a lane where a person is absent, they are placed far away, each at a different multiple of kAbsentSpacing. No
// kernel then needs to ask who is present, since the absent are out of everyone's reach and closest to no one. A
// distance of over kAbsentDistance means that one of the two is absent.
inline constexpr float kAbsentSpacing = 1e12F;
inline constexpr float kAbsentDistance = kAbsentSpacing / 4;

// One person, in every lane.
struct Body {
  Floats2 at;
  Floats2 velocity;
  Floats radius;
  Words group;  // Equal for companions, and for no one else.
  LaneMask present = 0;
  LaneMask arrived = 0;
  int role = 0;  // The index of the named person or crowd that this is.

  // No companion's slot is farther below or above their own than this. It spares a search of the whole crowd.
  int companions_below = kAnyDistance;
  int companions_above = kAnyDistance;
  static constexpr int kAnyDistance = 1 << 30;
};

struct CrowdState {
  std::vector<Body> bodies;      // By slot. A person keeps their slot throughout a run, unless a SlotMap is in use.
  std::vector<int> active;       // The slots that are present in some lane, ascending.
  std::vector<int> first_slots;  // The first slot of each role, and then the total.
  float common_radius = 0;       // The radius if everyone has the same, and otherwise 0.
  uint64_t revision = 0;  // Unless it is 0, it changes whenever the rest does, so observables may be cached by it.

  [[nodiscard]] int slots() const { return static_cast<int>(bodies.size()); }
  [[nodiscard]] Body& operator[](int slot) { return bodies[static_cast<size_t>(slot)]; }
  [[nodiscard]] const Body& operator[](int slot) const { return bodies[static_cast<size_t>(slot)]; }

  // Makes a person absent in some lanes. `active` is left for the caller to bring up to date.
  void mark_absent(int slot, LaneMask lanes) {
    Body& body = (*this)[slot];
    body.present &= static_cast<LaneMask>(~lanes);
    for (const size_t lane : EachLane(lanes)) {
      body.at.set(lane, {kAbsentSpacing * static_cast<float>(slot + 1), 0});
      body.velocity.set(lane, {});
    }
  }
};

}  // namespace crowdcheck
