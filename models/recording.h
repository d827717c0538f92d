// Recordings as sequences of states that formulas can be evaluated on, in lane 0.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "logic/property.h"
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

  // Call before any state is visited. What is costly, such as inferring groups, is done only if a formula needs it.
  virtual void prepare_for(std::span<const logic::Property> /*properties*/) {}

  // Visit every state, in ascending order. The reference is valid until the next call.
  virtual logic::State& state(size_t index) = 0;
};

struct RecordingOptions {
  size_t first_frame = 0;                       // The first state. Earlier frames still tell velocities and groups.
  std::optional<double> radius = std::nullopt;  // Of everyone, whatever the tracks and the scene say.
  bool without_groups = false;                  // Not even those of the tracks and the scene.
};

// The tracks as make_recording() sees them: with what the scene and the options say of their people, followed by those
// of the scene who are never seen. A person's place is their number in a state.
Tracks completed_tracks(Tracks tracks, const Scene& scene, const RecordingOptions& options);

// `scene` supplies zones, walls, and the groups, tags and radii that the tracks leave out; it may be empty.
// If neither gives a recorded person a group and Tracks::groups_known is false, each state has those inferred up to it.
std::unique_ptr<Recording> make_recording(Tracks tracks, const Scene& scene, const RecordingOptions& options = {});

std::unique_ptr<Recording> make_recording(Signals signals);

}  // namespace crowdcheck
