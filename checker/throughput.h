// Measures how fast a model is checked on this machine, and where the time goes.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "checker/model.h"
#include "checker/options.h"
#include "logic/property.h"

namespace crowdcheck::checker {

// The work and the time of one ordinary call of check().
struct Throughput {
  int threads = 0;
  uint64_t runs = 0;
  uint64_t agent_steps = 0;
  double seconds = 0;
};

// Times a check whose number of runs is chosen to take about `seconds`, with at least a batch for each thread. It
// ignores the runs in `options`. Returns nothing if it is interrupted. Throws as check() does.
std::optional<Throughput> measure_throughput(const Model& model, std::span<const logic::Property> properties,
                                             Options options, double seconds);

struct Profile {
  uint64_t runs = 0;
  uint64_t monitor_steps = 0;  // The states that each property needed of each run, summed.

  // These three are fractions of the time, and sum to 1.
  double simulation = 0;   // In Batch::start() and advance().
  double observables = 0;  // In the logic::State.
  double monitors = 0;     // Everywhere else.

  double clock_share = 0;  // The fraction of the whole pass spent reading the clock. The three above leave it out.
};

// Times every call to the model, on the caller's thread, for about `seconds` and at least one batch. Of `options` it
// uses only the seed and the interrupt flag. Returns nothing if it is interrupted. Throws as check() does.
std::optional<Profile> measure_profile(const Model& model, std::span<const logic::Property> properties,
                                       const Options& options, double seconds);

}  // namespace crowdcheck::checker
