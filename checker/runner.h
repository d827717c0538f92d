// One thread's means of turning run numbers into outcomes: a batch, and a monitor for each property.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "checker/demand.h"
#include "checker/model.h"
#include "logic/monitor.h"

namespace crowdcheck::checker {

// What one property made of one batch. A lane in neither `holds` nor `fails` was abandoned or never wanted.
struct Outcome {
  LaneMask holds = 0;
  LaneMask fails = 0;
  LaneMask touched_undefined = 0;
  std::array<uint64_t, kLanes> agent_steps = {};  // Until the lane was decided.

  [[nodiscard]] LaneMask decided() const { return holds | fails; }
};

class Runner {
 public:
  Runner(const Model& model, std::vector<logic::Monitor> monitors, uint64_t seed);

  // Simulates run first_run + k in each lane k of `lanes`, for as long as a property that wants it is undecided.
  // Overwrites `outcomes`, one for each property. If the model throws, the runner is of no further use.
  void run(uint64_t first_run, LaneMask lanes, const Demand& demand, std::span<Outcome> outcomes);

 private:
  // Notes the lanes that a property's monitor has just decided.
  void record(size_t property, Outcome& outcome);

  std::unique_ptr<Batch> batch_;
  std::vector<logic::Monitor> monitors_;
  std::vector<LaneMask> open_;  // For each property: wanted and not yet decided.
  uint64_t seed_;
};

}  // namespace crowdcheck::checker
