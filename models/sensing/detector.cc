#include "models/sensing/detector.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "models/learned/figure.h"
#include "models/learned/network_kinds.h"
#include "models/observed.h"
#include "simulator/pace.h"

namespace crowdcheck::sensing {
namespace {

constexpr int64_t kFamiliarQuantiles = 1000;

std::shared_ptr<const Weights> detector_weights(std::shared_ptr<const Weights> weights) {
  if (!weights) return built_in_weights(kDetectorNetwork);
  if (const std::string& network = weights->text("network"); find_network<DetectorKind>(network) == nullptr) {
    weights->refuse(fmt::format("these weights are of '{}'; `crowdcheck train detector` makes a detector's", network));
  }
  return weights;
}

Vec2 sum_of_paces(std::span<const Vec2> paces) { return std::accumulate(paces.begin(), paces.end(), Vec2{}); }

}  // namespace

std::optional<TrackWindow> window_at(const Tracks& tracks, int person, double time) {
  return window_from([&](double ago) { return position_at(tracks, person, time - ago); });
}

double mean_speed(const TrackWindow& window) {
  double sum = 0;
  for (const Vec2 pace : window) sum += norm(pace);
  return sum / kMostPaces;
}

std::array<float, kWindowInputs> window_inputs(const TrackWindow& window, bool mirrored) {
  learned::Figure figure;
  figure.paces = window;
  figure.known = kMostPaces;
  figure.face(mirrored);
  std::array<float, kWindowInputs> inputs = {};
  for (size_t k = 0; k < window.size(); ++k) {
    const Vec2 pace = figure.to_own(window[k]);
    inputs[2 * k] = static_cast<float>(pace.x);
    inputs[2 * k + 1] = static_cast<float>(pace.y);
  }
  return inputs;
}

int gait_of(const TrackWindow& window) {
  constexpr double kTurnRadians = 0.4;
  constexpr double kWalkingSpeed = 0.8;
  constexpr double kBriskSpeed = 1.3;
  const double speed = norm(sum_of_paces(window)) / kMostPaces;
  if (speed < kStandingSpeed) return 0;
  const Vec2 late = sum_of_paces(std::span(window).first(3));
  const Vec2 early = sum_of_paces(std::span(window).last(3));
  if (dot(late, early) < std::cos(kTurnRadians) * norm(late) * norm(early)) return 1;
  return 2 + (speed >= kWalkingSpeed ? 1 : 0) + (speed >= kBriskSpeed ? 1 : 0);
}

StoredTensor familiar_quantiles(std::vector<double> angles) {
  std::ranges::sort(angles);
  StoredTensor quantiles = {{kFamiliarQuantiles}, std::vector<float>(kFamiliarQuantiles)};
  for (size_t k = 0; k < quantiles.values.size(); ++k) {
    // The angle is rounded up, so that identical windows, as of people who stand quite still, do not rank above their
    // own quantile.
    const auto angle = static_cast<float>(angles[k * angles.size() / quantiles.values.size()]);
    quantiles.values[k] = std::nextafter(angle, 2.0F);
  }
  return quantiles;
}

Detector::Detector(std::shared_ptr<const Weights> weights)
    : weights_(detector_weights(std::move(weights))),
      network_(*weights_, kWindowInputs, kGaitNames.size()),
      quantiles_(weights_->tensor("quantiles", {kFamiliarQuantiles}).values) {
  if (!std::ranges::is_sorted(quantiles_)) weights_->refuse("its tensor 'quantiles' must ascend");
}

Judgement Detector::judge(const TrackWindow& window) const {
  const Discrepancy discrepancy = network_.discrepancy(window_inputs(window));
  const auto above = std::ranges::lower_bound(quantiles_, discrepancy.angle);
  if (above == quantiles_.begin()) return {0, discrepancy};
  const double low = above[-1];
  const double high = above == quantiles_.end() ? std::numbers::pi / 2 : *above;
  const double steps = static_cast<double>(above - quantiles_.begin() - 1) + (discrepancy.angle - low) / (high - low);
  return {steps / kFamiliarQuantiles, discrepancy};
}

}  // namespace crowdcheck::sensing
