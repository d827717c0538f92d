// Tests the behaviour that every method of group inference must have.
#include "models/inference/groups/group_inference.h"
#include "models/inference/groups/group_score.h"

#include <gmock/gmock.h>

#include <algorithm>

#include "base/error.h"
#include "base/random.h"

namespace crowdcheck {
namespace {

// Each person is given as a starting position and a velocity.
Tracks straight_walks(const std::vector<std::pair<Vec2, Vec2>>& people, double interval = 0.4, double seconds = 8) {
  Tracks tracks;
  tracks.people.resize(people.size());
  for (int k = 0; k * interval <= seconds + 1e-9; ++k) {
    Frame& frame = tracks.frames.emplace_back();
    frame.time = k * interval;
    for (const auto& [start, velocity] : people) {
      frame.sightings.push_back({static_cast<int>(frame.sightings.size()), start + frame.time * velocity, {}});
    }
  }
  return tracks;
}

// Two couples who pass each other after 7 s, and someone alone.
Tracks passing_couples(double interval = 0.4) {
  const Vec2 east = {1.2, 0};
  return straight_walks({{{0, 0}, east}, {{17, 2}, -east}, {{0, 0.75}, east}, {{17, 2.75}, -east}, {{0, -6}, east}},
                        interval);
}

std::vector<IdentifiedPosition> people_in_frame(const Frame& frame) {
  std::vector<IdentifiedPosition> people;
  people.reserve(frame.sightings.size());
  for (const PersonSighting& sighting : frame.sightings) people.push_back({sighting.person, sighting.position});
  return people;
}

class EveryGroupMethod : public testing::TestWithParam<GroupMethod> {
 protected:
  // Checks the groups found over the whole recording, at its last frame, and frame by frame.
  static std::vector<Grouping> answers(const Tracks& tracks) {
    GroupFinder finder(GetParam());
    for (const Frame& frame : tracks.frames) finder.update(frame.time, people_in_frame(frame));
    return {find_groups(tracks, GetParam()),
            find_groups_at(tracks, tracks.frames.size() - 1, GetParam()),
            {finder.groups(), finder.pairs()}};
  }
};

INSTANTIATE_TEST_SUITE_P(Groups, EveryGroupMethod,
                         testing::Values(GroupMethod::kAuto, GroupMethod::kKMeans, GroupMethod::kSocialForce,
                                         GroupMethod::kCoherent),
                         [](const auto& method) { return std::to_string(method.index); });

TEST_P(EveryGroupMethod, FindsPassingCouplesAtAnyFrameRate) {
  for (const double interval : {0.4, 0.3, 0.04, 0.01}) {
    for (const Grouping& found : answers(passing_couples(interval))) {
      EXPECT_EQ(found.groups, (IdGroups{{0, 2}, {1, 3}})) << interval;
    }
  }
}

TEST_P(EveryGroupMethod, FindsNothingInEmptyFramesOrInOnePerson) {
  EXPECT_EQ(find_groups({}, GetParam()), Grouping{});
  EXPECT_THAT(answers(straight_walks({})), testing::Each(Grouping{}));
  EXPECT_THAT(answers(straight_walks({{{0, 0}, {1, 0}}})), testing::Each(Grouping{}));
}

TEST_P(EveryGroupMethod, ScoresStayInRangeForPeopleWhoStandOrShareASpot) {
  using Starts = std::vector<std::pair<Vec2, Vec2>>;
  for (const Starts& people :
       {Starts{{{0, 0}, {}}, {{0.7, 0}, {}}, {{9, 9}, {}}}, Starts(2), Starts(40), Starts(2, {{1, 1}, {1, 0}})}) {
    for (const double seconds : {0, 4}) {
      for (const Grouping& found : answers(straight_walks(people, 0.4, seconds))) {
        for (const PairScore& pair : found.pairs) {
          EXPECT_TRUE(pair.first < pair.second && pair.score >= 0 && pair.score <= 1) << pair.score;
        }
      }
    }
  }
}

TEST_P(EveryGroupMethod, IgnoresTheFutureAndTheOrderOfPeople) {
  RandomStream random({}, 5);
  std::vector<std::pair<Vec2, Vec2>> people(30);
  for (auto& [start, velocity] : people) {
    start = 3 * random.normal2();
    velocity = Vec2{1, 0} + 0.1 * random.normal2();
  }
  const Tracks tracks = straight_walks(people, 0.4, 4.4);
  GroupFinder finder(GetParam());
  for (size_t k = 0; k < tracks.frames.size(); ++k) {
    std::vector<IdentifiedPosition> frame = people_in_frame(tracks.frames[k]);
    std::rotate(frame.begin(), frame.begin() + k, frame.end());
    finder.update(tracks.frames[k].time, frame);
    const Grouping expected = find_groups_at(tracks, k, GetParam());
    ASSERT_EQ(finder.groups(), expected.groups);
    ASSERT_EQ(finder.pairs().size(), expected.pairs.size());
  }
  EXPECT_FALSE(finder.groups().empty());
}

TEST(GroupFinding, ABadFrameChangesNothing) {
  GroupFinder finder;
  finder.update(0, {{{-5, {0, 0}}, {900, {0, 0.6}}}});
  finder.update(0.4, {{{-5, {0.5, 0}}, {900, {0.5, 0.6}}}});
  EXPECT_THROW(finder.update(0.4, {}), Error);
  EXPECT_THROW(finder.update(NAN, {}), Error);
  EXPECT_THROW(finder.update(9, {{{1, {}}, {1, {}}}}), Error);
  EXPECT_THROW(finder.update(9, {{{1, {NAN, 0}}}}), Error);
  EXPECT_THROW(finder.update(9, {{{1, {0, 1e300}}}}), Error);
  EXPECT_EQ(finder.groups(), (IdGroups{{-5, 900}}));
  finder.update(0.8, {{{900, {1, 0.6}}}});
  EXPECT_EQ(finder.groups(), IdGroups{});
}

TEST(GroupFinding, AutoJoinsACoupleWhoStandAndTwoOnOneSpot) {
  const Tracks tracks = straight_walks({{{0, 0}, {}}, {{0.7, 0}, {}}, {{3.5, 0}, {}}, {{9, 9}, {}}, {{9, 9}, {}}});
  EXPECT_EQ(find_groups_at(tracks, 10).groups, (IdGroups{{0, 1}, {3, 4}}));
}

TEST(GroupFinding, AutoDoesNotChainAMarchingCrowd) {
  std::vector<std::pair<Vec2, Vec2>> people;
  for (int row = 0; row < 10; ++row) {
    for (int column = 0; column < 10; ++column) people.push_back({{0.6 * row, 0.6 * column}, {1, 0}});
  }
  const Tracks tracks = straight_walks(people);
  EXPECT_EQ(find_groups_at(tracks, 10).groups, IdGroups{});
  EXPECT_EQ(find_groups(tracks).groups, IdGroups{});
}

TEST(GroupFinding, LabelsBecomeGroupsOfThoseInView) {
  Tracks tracks = passing_couples();
  for (const int i : {0, 2, 4}) tracks.people[i].group = "a";
  tracks.people[1].group = "alone";
  EXPECT_EQ(labelled_groups(tracks), (IdGroups{{0, 2, 4}}));
  tracks.frames[0].sightings.resize(3);
  EXPECT_EQ(groups_in_view({{0, 2, 4}, {1, 3}}, tracks.frames[0]), (IdGroups{{0, 2}}));
}

}  // namespace
}  // namespace crowdcheck
