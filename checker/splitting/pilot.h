// The pilot runs: plain runs from which splitting learns which outcome is the rare one, and how to score a state.
#pragma once

#include <memory>
#include <optional>

#include "checker/model.h"
#include "checker/scheduling/run_demand.h"
#include "checker/splitting/importance_function.h"
#include "logic/monitor/margin_monitor.h"
#include "logic/monitor/monitor.h"

namespace crowdcheck::checker {

struct PilotResult {
  logic::Monitor monitor;
  bool rare_outcome_holds = true;                         // True if the rare outcome is that the formula holds.
  logic::MarginMonitor margin;                            // The margin to the rare outcome, or else the user's score.
  std::optional<ImportanceFunction> importance_function;  // Absent if the user gave the score.
};

// Simulates runs 0, 1, 2, ... of the seed. Returns null if `demand` was halted.
std::unique_ptr<const PilotResult> run_pilot(const Model& model, const logic::Property& property, uint64_t seed,
                                             const RunDemand& demand);

}  // namespace crowdcheck::checker
