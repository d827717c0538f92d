// Answers the monitors' questions about a crowd. Simulations and recordings share it, so they agree to the last bit.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "logic/state.h"
#include "models/crowd_vocabulary.h"
#include "simulator/crowd_state.h"
#include "simulator/neighbours.h"
#include "simulator/walls.h"

namespace crowdcheck {

// What an observer looks at. All of it must outlive the observer, and may change between questions.
struct CrowdView {
  const CrowdVocabulary* vocabulary = nullptr;
  const CrowdState* crowd = nullptr;
  const Neighbours* neighbours = nullptr;  // If they have been found anyway.
  const Walls* walls = nullptr;
  std::span<const Zone> zones;
  Vec2 origin;                                     // The crowd, walls and zones are relative to it.
  double stiffness = 0;                            // k1, which turns overlaps into pressure,
  const std::vector<Floats>* pressures = nullptr;  // unless pressures were recorded, by slot.
};

class CrowdObserver : public logic::State {
 public:
  virtual Floats pressure(int slot) = 0;

  // Shows the current state to the sensors that formulas have asked for. Call it at every state, from time 0.
  virtual void watch(double time, LaneMask lanes) = 0;

  // Looks at another state of the same people from now on.
  virtual void look_at(const CrowdState& crowd) = 0;
};

std::unique_ptr<CrowdObserver> make_observer(const CrowdView& view);

}  // namespace crowdcheck
