#include "models/sensing/anomaly/anomaly_detector.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "models/learned/agent_state.h"
#include "models/learned/network_kinds.h"
#include "models/recordings/observed_people.h"
#include "simulator/behaviour/stop_and_go.h"

namespace crowdcheck::sensing {
namespace {

constexpr int64_t kQuantileCount = 1000;

std::shared_ptr<const Weights> detector_weights(std::shared_ptr<const Weights> weights) {
  if (!weights) return built_in_weights(kDetectorNetwork);
  if (const std::string& network = weights->metadata_text("network"); find_network<DetectorKind>(network) == nullptr) {
    weights->throw_error(
        fmt::format("these weights are of '{}'; `crowdcheck train detector` makes a detector's", network));
  }
  return weights;
}

Vec2 sum_of_velocities(std::span<const Vec2> paces) { return std::accumulate(paces.begin(), paces.end(), Vec2{}); }

}  // namespace

std::optional<TrackWindow> track_window_at(const Tracks& tracks, int person, double time) {
  return track_window_from([&](double ago) { return position_at(tracks, person, time - ago); });
}

double mean_speed(const TrackWindow& window) {
  double sum = 0;
  for (const Vec2 pace : window) sum += norm(pace);
  return sum / kMaxPaces;
}

std::array<float, kWindowInputs> window_inputs(const TrackWindow& window, bool mirrored) {
  learned::AgentState agent;
  agent.paces = window;
  agent.pace_count = kMaxPaces;
  agent.update_frame(mirrored);
  std::array<float, kWindowInputs> inputs = {};
  for (size_t k = 0; k < window.size(); ++k) {
    const Vec2 pace = agent.to_local(window[k]);
    inputs[2 * k] = static_cast<float>(pace.x);
    inputs[2 * k + 1] = static_cast<float>(pace.y);
  }
  return inputs;
}

int gait_of(const TrackWindow& window) {
  constexpr double kTurnRadians = 0.4;
  constexpr double kWalkingSpeed = 0.8;
  constexpr double kBriskSpeed = 1.3;
  const double speed = norm(sum_of_velocities(window)) / kMaxPaces;
  if (speed < kStandingSpeed) return 0;
  const Vec2 late = sum_of_velocities(std::span(window).first(3));
  const Vec2 early = sum_of_velocities(std::span(window).last(3));
  if (dot(late, early) < std::cos(kTurnRadians) * norm(late) * norm(early)) return 1;
  return 2 + (speed >= kWalkingSpeed ? 1 : 0) + (speed >= kBriskSpeed ? 1 : 0);
}

StoredTensor familiar_quantiles(std::vector<double> angles) {
  std::ranges::sort(angles);
  StoredTensor quantiles = {{kQuantileCount}, std::vector<float>(kQuantileCount)};
  for (size_t k = 0; k < quantiles.values.size(); ++k) {
    // The angle is rounded up, so that identical windows, as of people who stand quite still, do not rank above their
    // own quantile.
    const auto angle = static_cast<float>(angles[k * angles.size() / quantiles.values.size()]);
    quantiles.values[k] = std::nextafter(angle, 2.0F);
  }
  return quantiles;
}

AnomalyDetector::AnomalyDetector(std::shared_ptr<const Weights> weights)
    : weights_(detector_weights(std::move(weights))),
      network_(*weights_, kWindowInputs, kGaitNames.size()),
      quantiles_(weights_->tensor("quantiles", {kQuantileCount}).values) {
  if (!std::ranges::is_sorted(quantiles_)) weights_->throw_error("its tensor 'quantiles' must ascend");
}

AnomalyScore AnomalyDetector::score(const TrackWindow& window) const {
  const Discrepancy discrepancy = network_.discrepancy(window_inputs(window));
  const auto above = std::ranges::lower_bound(quantiles_, discrepancy.angle_radians);
  if (above == quantiles_.begin()) return {0, discrepancy};
  const double low = above[-1];
  const double high = above == quantiles_.end() ? std::numbers::pi / 2 : *above;
  const double steps =
      static_cast<double>(above - quantiles_.begin() - 1) + (discrepancy.angle_radians - low) / (high - low);
  return {steps / kQuantileCount, discrepancy};
}

}  // namespace crowdcheck::sensing
