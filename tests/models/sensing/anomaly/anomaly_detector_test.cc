// Tests spectral discrepancy on cases worked by hand, the built-in anomaly detector, and its sensor.
#include <gtest/gtest.h>

#include <boost/math/distributions/binomial.hpp>
#include <cmath>

#include "base/random.h"
#include "models/sensing/anomaly/familiarity.h"
#include "models/sensing/sensors.h"

namespace crowdcheck::sensing {
namespace {

TrackWindow steady_window(Vec2 pace) {
  TrackWindow window;
  window.fill(pace);
  return window;
}

TEST(SpectralDiscrepancy, TheFirstSingularVectorIgnoresSignsThatWouldCancelAMean) {
  RandomStream random({3, 4}, 0);
  std::vector<float> rows;
  for (int row = 0; row < 400; ++row) {
    std::array<float, kSpectralFeatures> features = {};
    for (float& feature : features) feature = static_cast<float>(0.05 * random.normal());
    features[2] += row % 2 == 0 ? 0.6F : -0.6F;
    features[5] += row % 2 == 0 ? 0.8F : -0.8F;
    rows.insert(rows.end(), features.begin(), features.end());
  }
  const std::vector<float> direction = first_singular_vector(rows);
  EXPECT_NEAR(std::abs(0.6 * direction[2] + 0.8 * direction[5]), 1, 1e-3);
  EXPECT_EQ(first_singular_vector({}), std::vector<float>(kSpectralFeatures));
}

TEST(SpectralDiscrepancy, TheDiscrepancyIsTheLeastAngleOfAnySampleToAnyLine) {
  // The features are (0, -1, x): two units give -1 and x, and one sample halves the second.
  Weights weights = {"toy", {{"hidden", "2"}, {"layer", "rectified"}}, {}};
  const auto add = [&](const std::string& name, int64_t rows, int64_t columns, float value) -> std::vector<float>& {
    weights.tensors[name] = {rows > 0 ? std::vector{rows, columns} : std::vector{columns},
                             std::vector(static_cast<size_t>(std::max<int64_t>(rows, 1) * columns), value)};
    return weights.tensors[name].values;
  };
  add("hidden.weight", 1, 2, 0)[1] = 1;
  add("hidden.bias", 0, 2, 0)[0] = 1;
  add("output.bias", 0, kSpectralFeatures, 0);
  std::vector<float>& output = add("output.weight", 2, kSpectralFeatures, 0);
  output[1] = -1;
  output[kSpectralFeatures + 2] = 1;
  add("masks", 2, kLanes, 1)[kLanes + 9] = 0.5F;
  std::vector<float>& directions = add("directions", 2, kSpectralFeatures, 0);
  directions[0] = directions[kSpectralFeatures + 1] = 1;
  const Discrepancy found = SpectralNetwork(weights, 1, 2).discrepancy(std::array{3.0F});
  EXPECT_NEAR(found.angle_radians, std::atan(1.5), 1e-6);
  EXPECT_EQ(found.nearest_class, 1);
}

TEST(AnomalyDetector, KnowsWalkingAndStandingButNotRunningOrZigzags) {
  const AnomalyDetector detector(nullptr);
  for (const double speed : {0.0, 0.6, 1.0, 1.4}) EXPECT_LT(detector.score(steady_window({speed, 0})).anomaly, 0.99);
  for (const double speed : {3.0, 6.0, 30.0}) EXPECT_GT(detector.score(steady_window({speed, 0})).anomaly, 0.99);
  TrackWindow zigzag = steady_window({0.8, 0.9});
  for (size_t k = 0; k < zigzag.size(); k += 2) zigzag[k].y *= -1;
  EXPECT_GT(detector.score(zigzag).anomaly, 0.99);
  EXPECT_NEAR(detector.score(steady_window({-1.2, 1.6})).anomaly, detector.score(steady_window({2, 0})).anomaly, 1e-4);
}

TEST(AnomalyDetector, RefusesOtherWeightsAndDamagedOnes) {
  EXPECT_THROW(AnomalyDetector(built_in_weights("lstm")), Error);
  Weights damaged = *built_in_weights("detector");
  damaged.tensors["quantiles"].values[0] = 1.5F;
  EXPECT_THROW(AnomalyDetector(std::make_shared<Weights>(damaged)), Error);
  damaged.tensors.erase("masks");
  EXPECT_THROW(AnomalyDetector(std::make_shared<Weights>(damaged)), Error);
}

TEST(AnomalyDetector, ASceneIsUnfamiliarByTheBinomialTail) {
  for (const size_t scored : {1U, 5U, 6U, 40U, 900U, 100000U}) {
    const boost::math::binomial alarms(static_cast<double>(scored), 1 - kDefaultAnomalyThreshold);
    Familiarity seen = {scored, {}};
    EXPECT_FALSE(seen.is_unfamiliar());
    for (size_t fewer = 0; fewer < std::min(scored, 3 + scored / 80); ++fewer) {
      seen.flagged.emplace_back();
      EXPECT_EQ(seen.is_unfamiliar(), cdf(complement(alarms, static_cast<double>(fewer))) < 0.05) << scored;
    }
  }
}

TEST(AnomalySensor, EachLaneScoresAsItsOwnTrackDoes) {
  constexpr double kStep = 0.07;  // No pace ends at a state.
  const Scene scene;
  const auto factory = AnomalySensor::install({&scene, {}, -1});
  const std::unique_ptr<Sensor> made = factory->make_sensor();
  auto& sensor = dynamic_cast<AnomalySensor&>(*made);
  const AnomalyDetector detector(nullptr);
  CrowdState crowd;
  crowd.bodies.resize(1);
  crowd.active = {0};
  for (int run = 0; run < 2; ++run) {
    std::vector<Tracks> tracks(kLanes, {.people = {}, .frames = {}, .interval = kStep});
    size_t defined = 0;
    for (size_t state = 0; state < 64; ++state) {
      const double time = kStep * static_cast<double>(state);
      crowd[0].present = first_lanes(std::min(state + 1, kLanes));
      for (size_t lane = 0; lane < kLanes; ++lane) {
        crowd[0].at.set(lane, {0.17 * static_cast<double>(lane) * time, 0.3 * std::sin(time + run)});
        tracks[lane].frames.push_back({time, {}});
        if (lane <= state) tracks[lane].frames.back().sightings.push_back({0, crowd[0].at.get(lane), {}});
      }
      sensor.update(crowd, time, kAllLanes);
      const Floats scores = sensor.anomaly(0);
      for (size_t lane = 0; lane < kLanes; ++lane) {
        const std::optional<TrackWindow> window = track_window_at(tracks[lane], 0, time);
        ASSERT_EQ(std::isnan(scores[lane]), !window) << state << " " << lane;
        if (!window) continue;
        EXPECT_NEAR(scores[lane], detector.score(*window).anomaly, 1e-4);
        ++defined;
      }
    }
    EXPECT_EQ(defined, 16 * 24 - 120);  // Lane k appears at state k, and a window is 40 steps.
  }
}

}  // namespace
}  // namespace crowdcheck::sensing
