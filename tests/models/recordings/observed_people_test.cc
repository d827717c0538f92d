// Tests how the people of a simulation are derived from one frame of a recording.
#include "models/recordings/observed_people.h"

#include <gmock/gmock.h>

namespace crowdcheck {
namespace {

PersonSighting seen_at(int person, Vec2 at) { return {person, at, {9, 0}, 0, false}; }

// Ann is missed at 0.5 s, and Bob is first seen at 1 s. Both jump afterwards.
Tracks two_observed_walkers() {
  Tracks tracks;
  tracks.people = {{"ann", "pair", "", {"frail"}, 0.3}, {"bob", "", "", {}, {}}};
  tracks.frames = {{0, {seen_at(0, {0, 0})}},
                   {0.5, {}},
                   {1, {seen_at(0, {1, -2}), seen_at(1, {5, 5})}},
                   {1.5, {seen_at(0, {2, -2}), seen_at(1, {500, 5})}}};
  tracks.interval = 0.5;
  return tracks;
}

TEST(VelocityFromPast, UsesTheLastTwoSightingsAndNothingLater) {
  const Tracks tracks = two_observed_walkers();
  EXPECT_EQ(velocity_from_past(tracks, 0, 0), Vec2());
  EXPECT_EQ(velocity_from_past(tracks, 2, 0), (Vec2{1, -2}));
  EXPECT_EQ(velocity_from_past(tracks, 2, 1), Vec2());
  EXPECT_EQ(velocity_from_past(tracks, 3, 0), (Vec2{2, 0}));
}

TEST(ObservedPeople, KeepTheirIdsAndTraitsAndHaveNoGoal) {
  const std::vector<Person> people = observed_people(two_observed_walkers(), 2);
  ASSERT_EQ(people.size(), 2);
  const Person& ann = people[0];
  EXPECT_EQ(ann.name, "ann");
  EXPECT_EQ(ann.group, "pair");
  EXPECT_THAT(ann.tags, testing::ElementsAre("frail"));
  EXPECT_EQ(ann.radius.a, 0.3);
  EXPECT_EQ(ann.at.centre(), (Vec2{1, -2}));
  EXPECT_EQ(ann.velocity.centre(), (Vec2{1, -2}));
  EXPECT_TRUE(ann.observed && ann.goals.empty() && !ann.direction);
  EXPECT_EQ(people[1].radius.a, Person().radius.a);
}

TEST(ObservedPeople, TakeTheVelocitiesOfASimulatedRun) {
  Tracks tracks = two_observed_walkers();
  tracks.has_velocity = true;
  EXPECT_EQ(observed_people(tracks, 0)[0].velocity.centre(), (Vec2{9, 0}));
}

TEST(ObservedPeople, StayWithinTheValidSpeeds) {
  EXPECT_EQ(observed_people(two_observed_walkers(), 3)[1].velocity.centre(), (Vec2{kSpeedRange.most, 0}));
}

}  // namespace
}  // namespace crowdcheck
