// The pilot runs: plain runs from which splitting learns which outcome is the rare one, and how to score a state.
#pragma once

#include <memory>
#include <optional>

#include "checker/demand.h"
#include "checker/model.h"
#include "checker/splitting/outlook.h"
#include "logic/margin.h"
#include "logic/monitor.h"

namespace crowdcheck::checker {

struct Pilot {
  logic::Monitor monitor;
  bool holds = true;               // True if the rare outcome is that the formula holds.
  logic::Margin margin;            // The margin to the rare outcome, or else the user's score.
  std::optional<Outlook> outlook;  // Absent if the user gave the score.
};

// Simulates runs 0, 1, 2, ... of the seed. Returns null if `demand` was halted.
std::unique_ptr<const Pilot> fly_pilot(const Model& model, const logic::Property& property, uint64_t seed,
                                       const Demand& demand);

}  // namespace crowdcheck::checker
