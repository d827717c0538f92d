// Recordings as sequences of states that formulas can be evaluated on, in lane 0.
#pragma once

#include <memory>
#include <span>

#include "logic/state.h"
#include "logic/vocabulary.h"
#include "models/tracks.h"
#include "simulator/scene.h"

namespace crowdcheck {

class Recording {
 public:
  virtual ~Recording() = default;

  [[nodiscard]] virtual const logic::Vocabulary& vocabulary() const = 0;

  // Seconds since the first state, for each state.
  [[nodiscard]] virtual std::span<const double> times() const = 0;

  // The usual time between states.
  [[nodiscard]] virtual double interval() const = 0;

  // Visit the states in ascending order. The reference is valid until the next call.
  virtual logic::State& state(size_t index) = 0;
};

// `scene` supplies zones, walls, and the groups, tags and radii that the tracks leave out; it may be empty.
std::unique_ptr<Recording> make_recording(Tracks tracks, const Scene& scene);

std::unique_ptr<Recording> make_recording(Signals signals);

}  // namespace crowdcheck
