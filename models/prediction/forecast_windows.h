// Cuts a recording into forecast windows. Each holds what had been seen by some moment, and what happened next. The
// command line and the reports call them moments.
#pragma once

#include <vector>

#include "models/recordings/tracks.h"
#include "simulator/scene/scene.h"

namespace crowdcheck {

// How many samples are observed and how many are predicted. The defaults are those of the ETH/UCY benchmark.
struct ForecastProtocol {
  int observed_samples = 8;  // The present sample counts as observed.
  int predicted_samples = 12;
  // The time between samples. Positions between a recording's own samples are interpolated.
  double interval_seconds = 0.4;
};

// Throws Error for a value out of range, naming the option as the command line spells it.
void validate(const ForecastProtocol& protocol);

struct ForecastWindow {
  // The true future of someone who was in view at all the samples, observed and predicted. It is one person-window.
  struct GroundTruth {
    size_t person = 0;             // An index into `people`.
    std::vector<Vec2> trajectory;  // The positions at the predicted samples.
  };

  double time = 0;
  // Everyone in view. All that is known of them, inferred groups too, comes from the observed samples alone.
  std::vector<Person> people;
  std::vector<GroundTruth> ground_truths;  // There is at least one.
};

// Returns a window for each frame that has a person-window, but keeps them at least one sample interval apart.
std::vector<ForecastWindow> cut_forecast_windows(const Tracks& tracks, const ForecastProtocol& protocol);

// Returns the scene to forecast a window in. The window's people come first, and replace any observed people of
// `place`.
Scene scene_for_window(const Scene& place, const ForecastWindow& window);

// The forecast windows of one or more recordings that count as one scene, with its walls, destinations and model.
struct RecordedSite {
  Scene place;
  std::vector<ForecastWindow> forecast_windows;
};

size_t count_person_windows(const RecordedSite& site);

}  // namespace crowdcheck
