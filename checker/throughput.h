// How fast a model is checked on this machine, and where the time goes.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "checker/model.h"
#include "checker/options.h"
#include "logic/property.h"

namespace crowdcheck::checker {

// Of one ordinary call of check().
struct Throughput {
  int threads = 0;
  uint64_t runs = 0;
  uint64_t agent_steps = 0;
  double seconds = 0;
};

// Finds a number of runs that takes about `seconds`, and at least a batch for each thread. Sets the runs of `options`
// itself. Nothing if it is interrupted. Throws as check() does.
std::optional<Throughput> measure_throughput(const Model& model, std::span<const logic::Property> properties,
                                             Options options, double seconds);

struct Profile {
  uint64_t runs = 0;
  uint64_t monitor_steps = 0;  // The states that each property needed of each run, summed.

  // Shares of the time, which sum to 1.
  double simulation = 0;   // In Batch::start() and advance().
  double observables = 0;  // In the logic::State.
  double monitors = 0;     // Everywhere else.

  double clock_share = 0;  // What reading the clock took of the whole pass. The shares above leave it out.
};

// Times every call to the model, on the caller's thread, for about `seconds` and at least one batch. Of `options` it
// uses the seed and the interrupt flag. Nothing if it is interrupted. Throws as check() does.
std::optional<Profile> measure_profile(const Model& model, std::span<const logic::Property> properties,
                                       const Options& options, double seconds);

}  // namespace crowdcheck::checker
