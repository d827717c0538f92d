// Scores how unfamiliar a short window of one person's track is. The score is the rank of the window's spectral
// discrepancy among those of familiar windows.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string_view>

#include "models/recordings/tracks.h"
#include "models/sensing/anomaly/spectral_discrepancy.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::sensing {

inline constexpr std::string_view kDetectorNetwork = "detector";

// A person's velocities over equal intervals, in metres per second, the latest first.
using TrackWindow = std::array<Vec2, kMaxPaces>;
inline constexpr double kWindowSeconds = kMaxPaces * kPaceSeconds;

// Builds a window from `position(seconds_ago)`, which returns an optional Vec2. There is no window if any position is
// unknown.
template <typename Position>
std::optional<TrackWindow> track_window_from(const Position& position) {
  TrackWindow window;
  std::optional<Vec2> later = position(0.0);
  for (size_t k = 0; k < window.size(); ++k) {
    const std::optional<Vec2> earlier = position(static_cast<double>(k + 1) * kPaceSeconds);
    if (!later || !earlier) return std::nullopt;
    window[k] = clamp_length((*later - *earlier) / kPaceSeconds, kSpeedRange.most);
    later = earlier;
  }
  return window;
}

// The window that ends at the time of a frame. No later frame is read.
std::optional<TrackWindow> track_window_at(const Tracks& tracks, int person, double time);

double mean_speed(const TrackWindow& window);

// The network's inputs: the velocities in the person's own frame of reference, so that position and compass direction
// do not count.
inline constexpr int kWindowInputs = 2 * kMaxPaces;
std::array<float, kWindowInputs> window_inputs(const TrackWindow& window, bool mirrored = false);

// The classes that the network is trained to tell apart. They are model-labelled: gait_of() assigns them by a rule.
inline constexpr std::array<std::string_view, 5> kGaitNames = {"standing", "turning", "strolling", "walking", "brisk"};
int gait_of(const TrackWindow& window);

// The tensor `quantiles` of a detector: entry k is the angle below which a share k / size of familiar windows lie.
StoredTensor familiar_quantiles(std::vector<double> angles);

struct AnomalyScore {
  double anomaly = 0;  // The share of familiar windows that have a smaller discrepancy.
  Discrepancy discrepancy;
};

class AnomalyDetector {
 public:
  // Null selects the built-in weights. Throws Error, naming the weights, unless they are a detector's.
  explicit AnomalyDetector(std::shared_ptr<const Weights> weights);

  [[nodiscard]] AnomalyScore score(const TrackWindow& window) const;
  [[nodiscard]] const Weights& weights() const { return *weights_; }

 private:
  std::shared_ptr<const Weights> weights_;
  SpectralNetwork network_;
  std::span<const float> quantiles_;
};

}  // namespace crowdcheck::sensing
