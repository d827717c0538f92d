#include "checker/scheduling/ordered_accumulator.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/checker/toy_model.h"

namespace crowdcheck::checker {
namespace {

Accuracy coarse_accuracy() {
  Accuracy accuracy;
  accuracy.epsilon = 0.1;
  accuracy.indifference = 0.05;
  return accuracy;
}

// An accumulator with one query of each kind, which is fed from the toy model.
class AccumulatorHarness {
 public:
  void take_until(uint64_t end) {
    std::vector<PropertyEvaluator> evaluators;
    for (const logic::Property& property : properties_) evaluators.emplace_back(property, model_, model_);
    BatchRunner runner(model_, nullptr, evaluators, 0);
    while (!accumulator.is_done() && accumulator.next_run() < end) {
      RunBlock block{accumulator.next_run(), 2, {}};
      runner.run(block, demand_);
      for (uint64_t run = block.first_run; run < std::min(end, block.end()); ++run) {
        accumulator.add_run(block.outcomes_of(run, properties_.size()), block.lane_of(run));
      }
    }
  }

  [[nodiscard]] std::string results_text() const {
    std::string text;
    for (const PropertyResult& result : accumulator.results()) {
      text += fmt::format("{} {} {} {} {} {}\n", result.complete, result.tally.runs, result.estimate().value_or(-9),
                          result.conclusion.interval.low, result.conclusion.interval.high,
                          testing::PrintToString(result.warnings));
    }
    return text;
  }

 private:
  ToyModel model_;
  std::vector<logic::Property> properties_ = logic::parse_properties(
      std::array{std::make_shared<const Source>(
          Source{"toy.bltl",
                 "odd > u; P>=0.8 [ u < 0.1 ]; P [ u < 0.6 ] > P [ X v < 0.5 ]; E=? [ first<=#3 time > 4 * u ];"
                 "Q(0.5)=? [ highest<=1 v ]; E=? [ lowest<=1 u ]; P>=0 [ u < 0.5 ]"})},
      model_);
  RunDemand demand_{properties_.size(), nullptr};

 public:
  OrderedAccumulator accumulator{properties_, coarse_accuracy(), demand_, {model_.step(), model_.duration()}};
};

TEST(OrderedAccumulator, ResumesToTheResultOfAnUninterruptedCheck) {
  AccumulatorHarness whole;
  whole.take_until(UINT64_MAX);
  for (const uint64_t cut : {0U, 1U, 37U, 160U, 100000U}) {
    AccumulatorHarness before;
    before.take_until(cut);
    AccumulatorHarness after;
    after.accumulator.resume(before.accumulator.snapshot());
    EXPECT_EQ(after.results_text(), before.results_text());
    EXPECT_THAT(after.results_text(), testing::Not(testing::HasSubstr("nan")));
    after.take_until(UINT64_MAX);
    EXPECT_TRUE(after.accumulator.snapshot() == whole.accumulator.snapshot()) << cut;
    EXPECT_EQ(after.results_text(), whole.results_text());
  }
}

TEST(OrderedAccumulator, CutShortHasNoVerdictYetAndItsIntervalsCover) {
  AccumulatorHarness harness;
  harness.take_until(40);
  const std::vector<PropertyResult> results = harness.accumulator.results();
  EXPECT_EQ(results[2].conclusion.verdict, Verdict::kUndecided);
  for (const auto& [p, truth] : {std::pair(size_t{2}, 0.1), {3, 2.25}, {4, 0.5}, {5, 0.5}}) {
    EXPECT_FALSE(results[p].complete);
    EXPECT_TRUE(results[p].conclusion.interval.contains(truth)) << p;
  }
}

TEST(OrderedAccumulator, RefusesASnapshotThatItCouldNotHaveMade) {
  AccumulatorHarness before;
  before.take_until(37);
  const std::vector<std::function<void(std::vector<PropertySamples>&)>> damages = {
      [](auto& all) { all.pop_back(); },
      [](auto& all) { all[0].tally.successes = 38; },
      [](auto& all) { all[0].tally.runs = 36; },
      [](auto& all) { all[0].witness.reset(); },
      [](auto& all) { all[0].touched_undefined = 99; },
      [](auto& all) { all[2].joint_successes = 37; },
      [](auto& all) { all[3].values.pop_back(); },
      [](auto& all) { all[5].values[0] = std::numeric_limits<double>::infinity(); },
      [](auto& all) { all[6] = all[0]; }};
  for (const auto& damage : damages) {
    CheckSnapshot snapshot = before.accumulator.snapshot();
    damage(snapshot.properties);
    AccumulatorHarness after;
    EXPECT_THROW(after.accumulator.resume(snapshot), Error);
    EXPECT_TRUE(after.accumulator.snapshot() == AccumulatorHarness().accumulator.snapshot());
  }
}

}  // namespace
}  // namespace crowdcheck::checker
