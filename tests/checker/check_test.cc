#include "checker/check.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <atomic>
#include <cmath>
#include <thread>

#include "checker/methods.h"
#include "tests/checker/toy_model.h"

namespace crowdcheck::checker {
namespace {

// Properties that stop at different runs and whose runs differ in length.
const std::vector<std::string> kMixedProperties = {
    "P=? [ F<=20 time > 50 * u ]", "P>=0.5 [ G<=60 time < 150 * v ]", "P<0.1 [ X<=3 u < 0.3 ]",
    "P>=0.45 [ X<=2 odd > 0 ]",    "P>=0 [ G<=1000 u < 2 ]",
};

std::string all_mixed_properties() {
  std::string text;
  for (const std::string& property : kMixedProperties) text += property + ";\n";
  return text;
}

Options on_threads(int threads, std::optional<uint64_t> runs = std::nullopt) {
  Options options;
  options.threads = threads;
  options.accuracy.runs = runs;
  options.accuracy.epsilon = 0.02;
  return options;
}

std::string fingerprint(const PropertyResult& result) {
  return fmt::format("{} {}/{} [{}, {}] {} {} {} {}", result.method, result.tally.successes, result.tally.runs,
                     result.conclusion.interval.low, result.conclusion.interval.high,
                     static_cast<int>(result.conclusion.verdict.value_or(Verdict::kUndecided)),
                     result.witness.value_or(UINT64_MAX), result.counterexample.value_or(UINT64_MAX),
                     testing::PrintToString(result.warnings));
}

std::string fingerprint(const Summary& summary) {
  std::string text = std::to_string(summary.agent_steps);
  for (const PropertyResult& result : summary.results) text += '\n' + fingerprint(result);
  return text;
}

TEST(Check, EstimatesAKnownProbability) {
  Options options;
  options.accuracy.alpha = 0.001;
  const Summary summary = ToyModel().check("P=? [ F<=20 time > 50 * u ]", options);
  const PropertyResult& result = summary.results.at(0);
  EXPECT_EQ(summary.stopped, StopReason::kFinished);
  EXPECT_EQ(result.method, "okamoto");
  EXPECT_EQ(result.tally.runs, 38005);
  EXPECT_TRUE(result.conclusion.interval.contains(0.4));
  EXPECT_EQ(result.horizon_seconds, 20);
}

TEST(Check, CountsWhatAPlainLoopCounts) {
  for (const uint64_t runs : {1, 15, 16, 17, 5003}) {
    Options options = on_threads(3, runs);
    options.seed = 9;
    PropertyResult expected;
    uint64_t steps = 0;
    for (uint64_t run = 0; run < runs; ++run) {
      const auto first_beyond = static_cast<uint64_t>(50 * ToyModel::u_of(9, run)) + 1;
      std::optional<uint64_t>& first_of_kind = first_beyond <= 20 ? expected.witness : expected.counterexample;
      first_of_kind = first_of_kind.value_or(run);
      expected.tally.successes += first_beyond <= 20 ? 1 : 0;
      steps += ToyModel::kAgents * std::min<uint64_t>(first_beyond, 20);
    }
    const Summary summary = ToyModel().check("F<=20 time > 50 * u", options);
    EXPECT_EQ(summary.results.at(0).tally, (Tally{runs, expected.tally.successes}));
    EXPECT_EQ(summary.results.at(0).witness, expected.witness);
    EXPECT_EQ(summary.results.at(0).counterexample, expected.counterexample);
    EXPECT_EQ(summary.agent_steps, steps);
  }
}

TEST(Check, StopsASequentialTestAtTheRunThatAPlainLoopStopsAt) {
  Warnings warnings;
  const auto rule = make_stopping_rule(logic::Threshold{logic::Relation::kAtLeast, 0.4}, {}, warnings);
  Tally expected;
  for (; !rule->is_done(expected); ++expected.runs) expected.successes += ToyModel::u_of(0, expected.runs) < 0.4;
  EXPECT_EQ(ToyModel().check("P>=0.4 [ F<=20 time > 50 * u ]", on_threads(4)).results.at(0).tally, expected);
}

TEST(Check, GivesTheSameSummaryOnAnyNumberOfThreads) {
  ToyModel model;
  const std::string expected = fingerprint(model.check(all_mixed_properties(), on_threads(1)));
  // Early batches then finish after later ones.
  model.on_state = [](uint64_t run, int64_t state) {
    if (run % 97 == 0 && state == 0) std::this_thread::sleep_for(std::chrono::microseconds(500));
  };
  for (const int threads : {2, 3, 7, 16}) {
    EXPECT_EQ(fingerprint(model.check(all_mixed_properties(), on_threads(threads))), expected) << threads;
  }
}

TEST(Check, GivesEachPropertyTheResultThatItGetsAlone) {
  const ToyModel model;
  const Summary together = model.check(all_mixed_properties(), on_threads(2));
  for (size_t p = 0; p < kMixedProperties.size(); ++p) {
    EXPECT_EQ(fingerprint(together.results.at(p)),
              fingerprint(model.check(kMixedProperties[p], on_threads(2)).results.at(0)));
  }
}

TEST(Check, SimulatesNothingThatIsNotWanted) {
  ToyModel model;
  uint64_t states = 0;
  model.on_state = [&](uint64_t /*run*/, int64_t /*state*/) { ++states; };
  const Summary summary = model.check("P>=1 [ G<=1000 run + time < 500 ]; F<=20 time > 50 * u", on_threads(1));
  // The first property is done after run 0, but all of that batch was started for it.
  EXPECT_EQ(summary.results.at(0).tally, (Tally{1, 0}));
  EXPECT_LE(states, summary.agent_steps / ToyModel::kAgents + summary.results.at(1).tally.runs + 500 * (kLanes - 1));
  EXPECT_EQ(model.batches_made, 1);
}

TEST(Check, AbandonsLongRunsOnceTheyAreNotWanted) {
  const Summary summary = ToyModel().check("P>=1 [ G<=1e12 (run >= 16 | time < 20000) ]", on_threads(4));
  EXPECT_EQ(summary.results.at(0).conclusion.verdict, Verdict::kFails);
  EXPECT_EQ(summary.agent_steps, 20000 * ToyModel::kAgents);
}

TEST(Check, WarnsOfTheRunsThatTouchedSomethingUndefined) {
  const PropertyResult result = ToyModel().check("odd > 0", on_threads(2, 101)).results.at(0);
  EXPECT_EQ(result.tally.successes, 50);
  EXPECT_THAT(result.warnings, testing::ElementsAre(testing::HasSubstr("in 51 of 101 runs")));
}

TEST(Check, PassesOnTheErrorOfTheFirstRunThatIsNeeded) {
  ToyModel model;
  model.on_state = [](uint64_t run, int64_t state) {
    if (run >= 37 && state == (run == 37 ? 4 : 0)) throw Error(fmt::format("run {} broke", run));
  };
  for (const int threads : {1, 2, 7}) {
    EXPECT_THAT([&] { std::ignore = model.check("G<=5 u < 2", on_threads(threads)); },
                testing::ThrowsMessage<Error>(testing::StrEq("run 37 broke")));
  }
}

TEST(Check, IgnoresErrorsInRunsAndStatesThatAreNotNeeded) {
  const std::string properties = "P>=1 [ G<=9 (run != 35 | time < 8) ]; X<=2 u < 0.5";
  ToyModel model;
  const std::string expected = fingerprint(model.check(properties, on_threads(1)));
  const uint64_t runs = model.check(properties, on_threads(1)).results.at(1).tally.runs;
  model.on_state = [&](uint64_t run, int64_t state) {
    if (run >= runs || (run > 35 && state > 2)) throw Error("not needed");
  };
  for (const int threads : {1, 2, 7}) EXPECT_EQ(fingerprint(model.check(properties, on_threads(threads))), expected);
}

TEST(Check, ReportsWhatItKnowsWhenInterruptedInsideAnEndlessBatch) {
  std::atomic<bool> interrupt = false;
  ToyModel model;
  model.on_state = [&](uint64_t /*run*/, int64_t state) { interrupt = interrupt || state == 1000; };
  Options options = on_threads(1);
  options.interrupt = &interrupt;
  const Summary summary = model.check("G<=1e12 run = 70; P>=0.5 [ u < 0.5 ]; P>=1 [ run < 3 ]", options);
  EXPECT_EQ(summary.stopped, StopReason::kInterrupted);
  EXPECT_EQ(summary.results.at(0).conclusion.interval, confidence_sequence({70, 0}, 0.05));
  EXPECT_FALSE(summary.results.at(0).complete);
  EXPECT_EQ(summary.results.at(1).tally.runs, 70);
  EXPECT_EQ(summary.results.at(1).conclusion.verdict, Verdict::kUndecided);
  EXPECT_TRUE(summary.results.at(2).complete);
  EXPECT_EQ(summary.results.at(2).conclusion.verdict, Verdict::kFails);
}

TEST(Check, NeverSkipsARunThatTheTimeLimitCutShort) {
  Options options = on_threads(3);
  options.time_limit_seconds = 0.05;
  const Summary summary = ToyModel().check("G<=1e12 run = 0", options);
  EXPECT_EQ(summary.stopped, StopReason::kTimeLimit);
  EXPECT_EQ(summary.results.at(0).tally.runs, 0);
  EXPECT_FALSE(summary.results.at(0).estimate());
}

TEST(Check, ReportsProgress) {
  std::atomic<bool> interrupt = false;
  Progress seen;
  Options options = on_threads(2, 1000);
  options.interrupt = &interrupt;
  options.on_progress = [&](const Progress& progress) {
    seen = progress;
    interrupt = progress.runs >= 250;
  };
  EXPECT_EQ(ToyModel().check("G<=1e12 run >= 256", options).stopped, StopReason::kInterrupted);
  EXPECT_EQ(seen.runs, 256);
  EXPECT_DOUBLE_EQ(seen.fraction, 0.256);
}

TEST(Check, NamesTheOptionThatIsWrong) {
  const auto expect_refusal = [](const std::string& name, auto make_invalid) {
    Options options;
    make_invalid(options);
    EXPECT_THAT([&] { std::ignore = ToyModel().check("u < 1", options); },
                testing::ThrowsMessage<Error>(testing::StartsWith(name)));
  };
  for (const double bad : {0.0, -0.1, 1.0, std::nan("")}) {
    expect_refusal("--epsilon", [&](Options& options) { options.accuracy.epsilon = bad; });
    expect_refusal("--alpha", [&](Options& options) { options.accuracy.alpha = bad; });
    expect_refusal("--beta", [&](Options& options) { options.accuracy.beta = bad; });
    expect_refusal("--indifference", [&](Options& options) { options.accuracy.indifference = bad; });
  }
  for (const double bad : {0.0, -1.0, std::nan("")}) {
    expect_refusal("--time-limit", [&](Options& options) { options.time_limit_seconds = bad; });
  }
  expect_refusal("--runs", [](Options& options) { options.accuracy.runs = 0; });
  expect_refusal("--threads", [](Options& options) { options.threads = 0; });
}

}  // namespace
}  // namespace crowdcheck::checker
