// Tests the modes and each score of a forecast, against closed forms and plain reference implementations.
#include "models/prediction/scoring/forecast_scores.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>

#include "models/prediction/scoring/encounters.h"
#include "models/prediction/trajectory_modes.h"
#include "tests/support/scenes.h"

namespace crowdcheck {
namespace {

using Points = std::vector<Vec2>;

Points normal_points(size_t count, double deviation, RandomStream& random) {
  Points points(count);
  for (Vec2& at : points) at = deviation * random.normal2();
  return points;
}

// Finds the least cost of dynamic time warping by trying every matching.
double brute_force_time_warping(TrajectoryView a, TrajectoryView b) {
  if (a.empty() || b.empty()) return a.size() == b.size() ? 0 : 1e300;
  return norm(a[0] - b[0]) +
         std::min({brute_force_time_warping(a.subspan(1), b), brute_force_time_warping(a, b.subspan(1)),
                   brute_force_time_warping(a.subspan(1), b.subspan(1))});
}

double mean_distance_to_nearest(TrajectoryView from, TrajectoryView to) {
  double sum = 0;
  for (const Vec2 p : from) {
    sum += norm(p - std::ranges::min(to, {}, [&](Vec2 q) { return norm(p - q); }));
  }
  return sum / static_cast<double>(from.size());
}

double closest_by_small_steps(TrajectoryView a, TrajectoryView b) {
  double least = norm(a[0] - b[0]);
  for (size_t k = 1; k < a.size(); ++k) {
    for (int step = 0; step <= 2000; ++step) {
      const double part = step / 2000.0;
      least = std::min(least, norm((1 - part) * (a[k - 1] - b[k - 1]) + part * (a[k] - b[k])));
    }
  }
  return least;
}

TEST(TrajectoryScores, AgreeWithPlainReferences) {
  RandomStream random({1, 2}, 0);
  for (size_t trial = 0; trial < 36; ++trial) {
    const Points a = normal_points(trial % 6 + 1, 1, random);
    const Points b = normal_points(a.size(), 1, random);
    EXPECT_NEAR(time_warping_distance(a, b), brute_force_time_warping(a, b) / static_cast<double>(a.size()), 1e-12);
    EXPECT_NEAR(closest_approach(a, b), closest_by_small_steps(a, b), 2e-3);
    const std::vector<double> hausdorff = hausdorff_distances(a, b);
    for (size_t n = 1; n <= a.size(); ++n) {
      const TrajectoryView p = TrajectoryView(a).first(n);
      const TrajectoryView q = TrajectoryView(b).first(n);
      EXPECT_NEAR(hausdorff[n - 1], std::max(mean_distance_to_nearest(p, q), mean_distance_to_nearest(q, p)), 1e-12);
    }
  }
}

TEST(TrajectoryScores, OfANormalForecastHaveClosedForms) {
  RandomStream random({3, 4}, 0);
  const Points runs = normal_points(40000, 0.5, random);
  // The kernel at 5 s has a deviation of 0.25 m, and variances add.
  const double variance = 0.5 * 0.5 + 0.25 * 0.25;
  const double density = std::exp(-0.36 / (2 * variance)) / (2 * std::numbers::pi * variance);
  EXPECT_NEAR(negative_log_probability(runs, {0.6, 0}, 5), -std::log(density * 0.15 * 0.15), 0.03);
  EXPECT_DOUBLE_EQ(negative_log_probability(runs, {50, 0}, 5), -std::log(1e-6));
  // Both distances have Rayleigh distributions.
  EXPECT_NEAR(position_energy_score(runs, {}), 0.5 * std::sqrt(std::numbers::pi / 2) * (1 - std::sqrt(0.5)), 0.005);
  EXPECT_NEAR(share_nearer(runs, {}, {0, 0.6}), 1 - std::exp(-0.36 / (2 * 0.25)), 0.01);
}

TEST(DensityMap, IntegratesToOneAPersonAndMeasuresAShift) {
  DensityMap here;
  here.add(Points{{0, 0}, {0, 0}, {0, 0}});
  double people = 0;
  for (const auto& [cell, density] : here.density())
    people += density * DensityMap::kCellMetres * DensityMap::kCellMetres;
  EXPECT_NEAR(people, 3, 1e-6);
  EXPECT_NEAR(here.density().at({2, 0}), 3 * std::exp(-1) / (std::numbers::pi * 0.25), 1e-9);
  for (const double shift : {0.0, 0.5, 1.25, 30.0}) {
    DensityMap there;
    there.add(Points{{shift, 0}});
    EXPECT_NEAR(here.distance_to(there), std::erf(shift / (2 * DensityMap::kKernelMetres)), 0.025) << shift;
  }
}

TEST(Reliability, MatchesASumByHand) {
  Reliability events;
  EXPECT_FALSE(events.brier_score() || events.calibration_error() || events.wrong_share_of_sure());
  events.add(1, true);
  EXPECT_FALSE(events.brier_skill());
  events.add(0.99, false);
  events.add(0.25, true);
  events.add(0.25, false);
  events.add(0, false);
  const double brier = (0.99 * 0.99 + 0.75 * 0.75 + 0.25 * 0.25) / 5;
  EXPECT_NEAR(events.brier_score().value_or(-1), brier, 1e-12);
  EXPECT_NEAR(events.brier_skill().value_or(-1), 1 - brier / (0.4 * 0.6), 1e-12);
  EXPECT_NEAR(events.calibration_error().value_or(-1), (0.99 + 0.5) / 5, 1e-12);
  EXPECT_NEAR(events.wrong_share_of_sure().value_or(-1), 1.0 / 3, 1e-12);
  EXPECT_EQ(events.bins().back().forecasts, 2U);
}

TEST(Reliability, OfAMeanCountsEachSceneTheSame) {
  std::vector<ForecastScores> scenes(2);
  scenes[0].ade = 1;
  scenes[0].end_point.add(1, false);
  for (int k = 0; k < 9; ++k) scenes[1].end_point.add(1, true);
  const ForecastScores mean = mean_scores(scenes);
  EXPECT_EQ(mean.ade, 0.5);
  EXPECT_EQ(mean.end_point.forecasts(), 10U);
  EXPECT_NEAR(mean.end_point.brier_score().value_or(-1), 0.5, 1e-12);
}

TEST(Encounters, AreFoundBetweenSamplesAndAmongThoseWhoStartApart) {
  const Points starts = {{-3, 0}, {3, 0.1}, {0, 9}, {0.5, 9}};
  const Points east = {{-1, 0}, {1, 0}};
  const Points west = {{1, 0.1}, {-1, 0.1}};
  const Points left = {starts[2], starts[2]};
  const Points right = {starts[3], starts[3]};
  const std::vector<TrajectoryView> paths = {east, west, left, right};
  EXPECT_EQ(count_colliding(paths, 0.2), 2);
  EXPECT_EQ(count_colliding(paths, 0.05), 0);
  EXPECT_EQ(ClosePassFinder(starts, 1.5, 1).find_in(paths), (std::vector{true, true, false, false}));
  EXPECT_FALSE(ClosePassFinder(TrajectoryView(starts).last(2), 1.5, 1).is_possible_for(0));

  const Points past = {{3, 0}, {5, 0}};
  const Points other_way = {{-3, 0}, {-5, 0}};
  EXPECT_TRUE(ClosePassFinder(TrajectoryView(starts).first(2), 1.5, 1)
                  .find_in(std::vector<TrajectoryView>{past, other_way})[0]);
}

TEST(TrajectoryModes, FindEachBranchWithItsShareFarFromTheOrigin) {
  const Vec2 origin = {5e7, -5e7};
  const Points ends = {{4, 0}, {0, 4}, {-4, 0}};
  RandomStream random({5, 6}, 0);
  Points runs;
  for (size_t run = 0; run < 250; ++run) {
    const Vec2 end = ends[run % 10 < 6 ? 0 : (run % 10 < 9 ? 1 : 2)] + 0.05 * random.normal2();
    for (const double part : {0.25, 0.5, 0.75, 1.0}) runs.push_back(origin + part * end);
  }
  const std::vector<TrajectoryMode> modes = cluster_trajectories(runs, 4, 3, random);
  ASSERT_EQ(modes.size(), 3U);
  for (size_t k = 0; k < 3; ++k) {
    EXPECT_NEAR(modes[k].weight, (std::array{0.6, 0.3, 0.1}[k]), 1e-12);
    EXPECT_LT(norm(modes[k].trajectory[0] - origin - 0.25 * ends[k]), 0.01);
    EXPECT_LT(norm(modes[k].trajectory[3] - origin - ends[k]), 0.04);
  }
}

TEST(TrajectoryModes, OneIsTheMedianAndSpareOnesWeighNothing) {
  Points runs(9, {1, 1});
  runs.push_back({101, 1});
  EXPECT_LT(norm(cluster_trajectories(runs, 1, 1, {{1, 1}, 0})[0].trajectory[0] - Vec2{1, 1}), 0.05);
  const std::vector<TrajectoryMode> modes = cluster_trajectories(runs, 1, 4, {{1, 1}, 0});
  ASSERT_EQ(modes.size(), 4U);
  EXPECT_EQ(modes[1].weight, 0.1);
  EXPECT_EQ(modes[3].weight, 0);
  EXPECT_EQ(modes[3].trajectory, modes[0].trajectory);
}

TEST(ScoreAccumulator, MatchesAForecastWindowWorkedByHand) {
  const ForecastWindow window = {0, {walking("a", {0, 0}, {1, 0})}, {{0, {{1, 0}, {2, 0}}}}};
  // The first 20 runs veer left, and only the last is right.
  Points runs;
  for (int run = 0; run < 39; ++run) runs.insert(runs.end(), {{1, 0.3}, {2, 0.7}});
  runs.insert(runs.end(), {{1, 0}, {2, 0}});
  ScoreAccumulator accumulator;
  accumulator.add(window, std::vector<TrajectoryView>{runs}, 1, {7, 8});
  const ForecastScores scores = accumulator.scores();
  EXPECT_NEAR(scores.ade, 0.5, 0.01);
  EXPECT_NEAR(scores.horizons[0].fde, 0.3, 0.01);
  EXPECT_NEAR(scores.samples_ade, 0.5, 1e-12);
  EXPECT_NEAR(scores.samples_fde, 0.7, 1e-12);
  EXPECT_NEAR(scores.modes_ade, 0, 1e-12);
  EXPECT_NEAR(scores.energy, 0.5 * 38 / 40, 1e-12);
  EXPECT_EQ(scores.horizons[1].coverage, (std::array{0.0, 0.0, 1.0}));
  EXPECT_NEAR(scores.end_point.brier_score().value_or(-1), 0.975 * 0.975 / 3, 1e-12);
  EXPECT_EQ(scores.close_pass.forecasts(), 0U);
}

TEST(ScoreAccumulator, FindsTheTrueDistributionCalibrated) {
  RandomStream random({9, 10}, 0);
  ScoreAccumulator accumulator;
  for (uint32_t k = 0; k < 1000; ++k) {
    const double deviation = random.uniform(0.2, 2);
    const Points runs = normal_points(100, deviation, random);
    accumulator.add({0, {standing("a", {})}, {{0, normal_points(1, deviation, random)}}},
                    std::vector<TrajectoryView>{runs}, 1, {k, 0});
  }
  const ForecastScores scores = accumulator.scores();
  for (size_t k = 0; k < kCoverageLevels.size(); ++k) {
    const double level = kCoverageLevels[k];
    EXPECT_NEAR(scores.horizons[0].coverage[k], level, 0.01 + 4 * std::sqrt(level * (1 - level) / 1000));
  }
  EXPECT_LT(scores.end_point.calibration_error().value_or(1), 0.04);
}

}  // namespace
}  // namespace crowdcheck
