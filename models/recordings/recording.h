// Presents a recording as a sequence of states on which formulas can be evaluated. The values are in lane 0.
#pragma once

#include <memory>
#include <optional>
#include <span>

#include "logic/property.h"
#include "logic/state.h"
#include "logic/vocabulary.h"
#include "models/recordings/tracks.h"
#include "simulator/scene/scene.h"

namespace crowdcheck {

class Recording {
 public:
  virtual ~Recording() = default;

  [[nodiscard]] virtual const logic::Vocabulary& vocabulary() const = 0;

  // Seconds since the first state, for each state.
  [[nodiscard]] virtual std::span<const double> times() const = 0;

  // The usual time between states.
  [[nodiscard]] virtual double interval() const = 0;

  // Call this before any state is visited. Costly work, such as inferring groups, is done only if a formula needs it.
  virtual void prepare_for(std::span<const logic::Property> /*properties*/) {}

  // The caller must visit every state, in ascending order. The reference is valid until the next call.
  virtual logic::State& state(size_t index) = 0;
};

struct RecordingOptions {
  size_t first_frame = 0;                       // The first state. Earlier frames still inform velocities and groups.
  std::optional<double> radius = std::nullopt;  // Everyone's radius, whatever the tracks and the scene say.
  bool without_groups = false;                  // Everyone is alone, whatever the tracks and the scene say.
};

// The tracks as make_recording() uses them. Each person gets what the scene and the options say of them, and the
// scene's people who are never seen are appended. A person's index is their slot in a state.
Tracks completed_tracks(Tracks tracks, const Scene& scene, const RecordingOptions& options);

// `scene` supplies zones, walls, and the groups, tags and radii that the tracks leave out. It may be empty. If neither
// gives a recorded person a group and Tracks::groups_known is false, each state has the groups that are inferred from
// the frames up to it.
std::unique_ptr<Recording> make_recording(Tracks tracks, const Scene& scene, const RecordingOptions& options = {});

std::unique_ptr<Recording> make_recording(Signals signals);

}  // namespace crowdcheck
