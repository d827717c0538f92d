// Tests each part of group inference against a plain reference or a case worked by hand.
#include <gmock/gmock.h>

#include <algorithm>
#include <numbers>

#include "base/random.h"
#include "models/inference/groups/classifier.h"
#include "models/inference/groups/group_score.h"
#include "models/inference/groups/methods.h"
#include "models/inference/groups/nearest_neighbours.h"

namespace crowdcheck::grouping {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

// People who have long kept the given velocities and are now at the given places.
CrowdWindow steady_window(const std::vector<std::pair<Vec2, Vec2>>& people) {
  CrowdWindow window;
  for (const auto& [at, velocity] : people) {
    RecentTrack track = {static_cast<int64_t>(window.size()), kWindowSteps, {}};
    for (size_t ago = 0; ago <= kWindowSteps; ++ago) track.positions[ago] = at - ago * kStepSeconds * velocity;
    window.push_back(track);
  }
  return window;
}

CrowdWindow scattered_window(uint32_t seed, size_t count, double half_side) {
  RandomStream random({}, seed);
  std::vector<std::pair<Vec2, Vec2>> people(count);
  for (auto& [at, velocity] : people) {
    at = {random.uniform(-half_side, half_side), random.uniform(-half_side, half_side)};
    velocity = 0.3 * random.normal2();
  }
  return steady_window(people);
}

TEST(GroupMethods, NeighboursAreThoseOfAFullSearch) {
  for (const double half_side : {3, 10, 30}) {
    const CrowdWindow window = scattered_window(1, 150, half_side);
    const NearestNeighbours nearby = find_nearest_neighbours(window);
    for (size_t i = 0; i < window.size(); ++i) {
      const auto distance = [&](size_t j) { return norm(window[i].positions[0] - window[j].positions[0]); };
      std::vector<size_t> expected;
      for (size_t j = 0; j < window.size(); ++j) {
        if (j != i && distance(j) <= kNeighbourRadiusMetres) expected.push_back(j);
      }
      std::ranges::sort(expected, {}, distance);
      expected.resize(std::min(expected.size(), kMaxNeighbours));
      ASSERT_EQ(nearby[i], expected);
    }
  }
}

TEST(GroupMethods, UnevenFramesAreResampledExactlyOnAStraightWalk) {
  TrackHistory history;
  RandomStream random({}, 2);
  double time = 0;
  while (time < 6) {
    time += random.uniform(0.01, 0.4);
    history.add(time, {{{7, {1.5 * time, -time}}}});
  }
  const RecentTrack track = history.window().at(0);
  ASSERT_EQ(track.steps, kWindowSteps);
  for (size_t ago = 0; ago < kWindowSteps; ++ago) EXPECT_LT(norm(track.velocity(ago) - Vec2{1.5, -1}), 1e-9);
}

TEST(GroupMethods, OnlyShortAbsencesAreBridged) {
  TrackHistory history;
  history.add(0, {{{1, {}}, {2, {}}}});
  history.add(1.6, {{{1, {}}}});
  history.add(2.4, {{{1, {}}, {2, {}}}});
  EXPECT_EQ(history.window().at(0).steps, 6);
  EXPECT_EQ(history.window().at(1).steps, 0);
}

TEST(GroupMethods, MemoryIsFlatAsPeopleComeAndGo) {
  TrackHistory history;
  size_t most_early = 0;
  for (int frame = 0; frame < 20000; ++frame) {
    history.add(frame / 100.0, {{{-1, {}}, {frame / 50, {1, 1}}}});
    if (frame < 1000) most_early = std::max(most_early, history.sample_count());
    ASSERT_LE(history.sample_count(), most_early + 20);
  }
}

TEST(GroupMethods, SupportStopsAChain) {
  const std::vector<PairScore> chain = {{0, 1, 0.9}, {1, 2, 0.6}, {2, 3, 0.8}, {3, 4, 0.4}};
  EXPECT_EQ(link_pairs(chain, 6, {0.5, 0}), (IdGroups{{0, 1, 2, 3}}));
  EXPECT_EQ(link_pairs(chain, 6, {0.5, 0.14}), (IdGroups{{0, 1, 2, 3}}));  // The mean between the couples is 0.15.
  EXPECT_EQ(link_pairs(chain, 6, {0.5, 0.16}), (IdGroups{{0, 1}, {2, 3}}));
}

TEST(GroupMethods, KMeansKeepsAClusterWholeExactlyWhenItIsCohesive) {
  // With positions halved, the outer two are 0.4 from the centroid.
  const CrowdWindow row = steady_window({{{0, 0}, {1, 0}}, {{0, 0.8}, {1, 0}}, {{0, 1.6}, {1, 0}}});
  EXPECT_EQ(link_pairs(kmeans_pairs(row, 0.41), 3, {}), (IdGroups{{0, 1, 2}}));
  EXPECT_THAT(link_pairs(kmeans_pairs(row, 0.39), 3, {}), ElementsAre(testing::SizeIs(2)));
  EXPECT_THAT(kmeans_pairs(row, 0.19), IsEmpty());
}

TEST(GroupMethods, KMeansClustersOfADenseCrowdAreNoWiderThanTwiceTheThreshold) {
  const CrowdWindow window = scattered_window(3, 200, 5);
  const IdGroups groups = link_pairs(kmeans_pairs(window, 0.5), window.size(), {});
  ASSERT_GT(groups.size(), 20);
  for (const auto& group : groups) {
    for (const int64_t i : group) {
      for (const int64_t j : group) {
        const double places = norm(window[i].positions[0] - window[j].positions[0]) / 2;
        EXPECT_LE(std::hypot(places, norm(window[i].velocity(0) - window[j].velocity(0))), 1);
      }
    }
  }
}

TEST(GroupMethods, CoherenceIsTheCosineBetweenVelocities) {
  const CrowdWindow window = steady_window({{{0, 0}, {2, 0}}, {{0, 2}, {0.5, std::numbers::sqrt3 / 2}}});
  const std::vector<PairScore> pairs = coherent_pairs(window);
  ASSERT_EQ(pairs.size(), 1);
  EXPECT_NEAR(pairs[0].score, (1 + 0.5) / 2, 1e-12);
}

TEST(GroupMethods, SocialForceConfidenceIsTheRepulsionThatWasNotSeen) {
  // Abreast at 0.8 m no group force acts, and strangers would each be pushed by A exp(-d / gamma).
  const CrowdWindow abreast = steady_window({{{0, 0}, {1.2, 0}}, {{0, 0.8}, {1.2, 0}}});
  const double activity = 2 * 4.5 * std::exp(-0.8 / 0.35);
  const std::vector<PairScore> pairs = social_force_pairs(abreast, 1);
  ASSERT_EQ(pairs.size(), 1);
  EXPECT_NEAR(pairs[0].score, activity / (1 + activity), 1e-9);
  EXPECT_THAT(social_force_pairs(abreast, 0.75), IsEmpty());
  EXPECT_THAT(social_force_pairs(steady_window({{{0, 0}, {0.01, 0}}, {{0, 0.8}, {-0.01, 0}}}), 1), IsEmpty());
}

TEST(GroupMethods, NobodyExpectsTooManyCompanions) {
  const CrowdWindow crush = scattered_window(4, 200, 3);
  std::vector<double> expected(crush.size());
  for (const PairScore& pair : score_window(crush, GroupMethod::kAuto, fitted_for_windows(GroupMethod::kAuto))) {
    expected[pair.first] += pair.score;
    expected[pair.second] += pair.score;
  }
  EXPECT_NEAR(std::ranges::max(expected), kMaxExpectedCompanions - 0.25, 0.25 + 1e-9);
}

TEST(GroupMethods, ThereIsAFittedWeightForEachFeature) {
  EXPECT_EQ(window_features({}).features_per_pair, fitted_for_windows(GroupMethod::kAuto).weights.size());
  EXPECT_EQ(recording_features({{{0, {0, 0}}}, {{0, {1, 0}}}}).features_per_pair,
            fitted_for_recordings(GroupMethod::kAuto).weights.size());
}

TEST(GroupScores, MatchACaseWorkedByHand) {
  // Of 8 people, 5 is wrongly taken in, 2 is wrongly left out, and 6 and 7 are rightly alone.
  const GroupScore score = score_groups({{{0, 1}, {3, 4, 5}}, {}}, {{0, 1, 2}, {3, 4}}, 8);
  EXPECT_EQ(score.correct_pairs, 2);
  EXPECT_DOUBLE_EQ(score.pairwise.precision, 2.0 / 4);
  EXPECT_DOUBLE_EQ(score.pairwise.recall, 2.0 / 4);
  EXPECT_DOUBLE_EQ(score.mitre.f1, 4.0 / 6);

  const GroupScore lumped = score_groups({{{0, 1, 2, 3}}, {}}, {{0, 1}}, 4);
  EXPECT_DOUBLE_EQ(lumped.pairwise.precision, 1.0 / 6);
  EXPECT_DOUBLE_EQ(lumped.pairwise.recall, 1);
  EXPECT_DOUBLE_EQ(lumped.pairwise.f1, 2.0 / 7);
  EXPECT_DOUBLE_EQ(lumped.mitre.recall, 1.0 / 3);
}

TEST(GroupScores, NothingToFindIsRightAndFindingNothingIsNot) {
  EXPECT_EQ(score_groups({}, {}, 0).pairwise.f1, 1);
  EXPECT_EQ(score_groups({}, {}, 3).mitre.f1, 1);
  EXPECT_EQ(score_groups({}, {{0, 1}}, 2).pairwise.f1, 0);
}

TEST(GroupScores, DetHasAPointForEachScore) {
  const GroupScore score = score_groups({{}, {{0, 1, 0.9}, {0, 3, 0.5}, {1, 2, 0.5}}}, {{0, 1, 2}}, 4);
  EXPECT_THAT(score.det_curve,
              ElementsAre(testing::FieldsAre(0.9, 0, 2, 0.0, testing::DoubleEq(2.0 / 3)),
                          testing::FieldsAre(0.5, 1, 1, testing::DoubleEq(1.0 / 3), testing::DoubleEq(1.0 / 3))));
  Grouping many;
  for (int64_t k = 1; k <= 500; ++k) many.pairs.push_back({0, k, 1.0 / k});
  const std::vector<DetCurvePoint> det = score_groups(many, {}, 501).det_curve;
  ASSERT_EQ(det.size(), 100);
  EXPECT_EQ(det.front().threshold, 1);
  EXPECT_EQ(det.back().false_positives, 500);
}

}  // namespace
}  // namespace crowdcheck::grouping
