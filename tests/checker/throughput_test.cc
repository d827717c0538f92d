#include "checker/throughput.h"

#include <gtest/gtest.h>

#include <array>

#include "tests/checker/toy_model.h"

namespace crowdcheck::checker {
namespace {

std::vector<logic::Property> timed_properties(const ToyModel& model) {
  const Source source = {"toy.bltl", "F<=20 time > 50 * u; P>=0.5 [ G<=3 v < 2 ]"};
  return logic::parse_properties(std::array{std::make_shared<const Source>(source)}, model);
}

uint64_t deciding_state(uint64_t run) {
  return std::min<uint64_t>(static_cast<uint64_t>(50 * ToyModel::u_of(0, run)) + 1, 20);
}

TEST(Throughput, CountsTheWorkOfTheRunsThatItNames) {
  const ToyModel model;
  Options options;
  options.threads = 2;
  const Throughput row = measure_throughput(model, timed_properties(model), options, 0.01).value_or(Throughput{});
  uint64_t steps = 0;
  for (uint64_t run = 0; run < row.runs; ++run) steps += ToyModel::kAgents * std::max<uint64_t>(deciding_state(run), 3);
  EXPECT_GE(row.runs, 2 * kLanes);
  EXPECT_EQ(row.agent_steps, steps);
}

TEST(Throughput, CountsTheStatesThatEachMonitorNeeds) {
  const ToyModel model;
  const Profile profile = measure_profile(model, timed_properties(model), {}, 0.005).value_or(Profile{});
  uint64_t steps = 0;
  for (uint64_t run = 0; run < profile.runs; ++run) steps += deciding_state(run) + 1 + 4;
  EXPECT_GE(profile.runs, kLanes);
  EXPECT_EQ(profile.monitor_steps, steps);
  EXPECT_NEAR(profile.simulation + profile.observables + profile.monitors, 1, 1e-12);
}

TEST(Throughput, GivesNothingWhenInterrupted) {
  const ToyModel model;
  const std::atomic<bool> interrupt = true;
  Options options;
  options.interrupt = &interrupt;
  EXPECT_FALSE(measure_throughput(model, timed_properties(model), options, 1e6));
  EXPECT_FALSE(measure_profile(model, timed_properties(model), options, 1e6));
}

}  // namespace
}  // namespace crowdcheck::checker
