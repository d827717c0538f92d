// Calls the jobs as typed functions, on a walker whose speed is uniform on [1, 2] m/s, so that answers have closed
// forms.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "app/checking/check.h"
#include "app/checking/monitor.h"
#include "app/forecasting/predict.h"
#include "app/scenes/simulate.h"
#include "tests/io/scratch_folder.h"

namespace crowdcheck::app {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Jobs : public testing::Test {
 protected:
  [[nodiscard]] CheckRequest check_of(const std::string& query) const {
    CheckRequest request;
    request.scene.path = scene;
    request.properties.texts = {query};
    return request;
  }

  io::InputScope scope;
  io::ScratchFolder folder;
  std::string scene = folder.write("walker.yaml",
                                   "people: [{name: ann, at: [0, 0], direction: [1, 0], speed: {uniform: [1, 2]}}]\n"
                                   "model: {tau: 0.05, noise: none}");
  CollectingContext context;
};

TEST_F(Jobs, ASweepHasTheClosedFormInEachRowAndSharesItsRisk) {
  CheckRequest request = check_of("const far = 0; P=? [ F<=1 x(ann) > far ]");
  request.properties.constants = {"far=1.25:0.25:1.75"};
  request.statistics.joint = true;
  const CheckResult result = check(request, context);
  ASSERT_EQ(result.report.rows.size(), 3);
  for (const report::SweepRow& row : result.report.rows) {
    EXPECT_NEAR(row.check.summary.results.at(0).estimate().value_or(-1), 2 - row.values.at(0), 0.02);
    EXPECT_DOUBLE_EQ(row.check.accuracy.alpha, 0.05 / 3);
  }
}

TEST_F(Jobs, ASearchBracketsTheMedian) {
  CheckRequest request = check_of("const far = 0; P>=0.5 [ F<=1 x(ann) > far ]");
  request.properties.constants = {"far=1:0.2:2"};
  request.search = true;
  const report::SearchResult found = check(request, context).report.searches.at(0);
  EXPECT_EQ(found.holds_at, 1.4);
  EXPECT_EQ(found.fails_at, 1.6);
}

TEST_F(Jobs, WarningsGoToTheContext) {
  CheckRequest request = check_of("true");
  request.statistics.runs = 1;
  request.statistics.method = "exact";
  check(request, context);
  EXPECT_THAT(context.warnings(), ElementsAre(HasSubstr("--method exact is not used")));
}

TEST_F(Jobs, AFileThatCannotBeWrittenDoesNotCostTheResults) {
  CheckRequest request = check_of("true");
  request.statistics.runs = 7;
  request.csv_file = "/dev/full";
  const CheckResult result = check(request, context);
  EXPECT_EQ(result.single().summary.results.at(0).tally.runs, 7);
  EXPECT_THAT(io::error_from([&] { result.rethrow_failure(); }), HasSubstr("cannot write '/dev/full'"));
}

TEST_F(Jobs, AnInterruptEndsACheckWithAResultAndAForecastWithNone) {
  const std::atomic<bool> raised = true;
  CollectingContext interrupted(&raised);
  CheckRequest request = check_of("F<=1 x(ann) > 1.5");
  request.statistics.runs = uint64_t{1} << 50U;
  EXPECT_TRUE(check(request, interrupted).interrupted);
  PredictRequest forecast;
  forecast.scene.path = scene;
  forecast.samples = 100;
  EXPECT_THROW(predict(forecast, interrupted), Interrupted);
}

TEST_F(Jobs, ASimulatedRunHasTheValuesThatTheCheckSaw) {
  CheckRequest request = check_of("F<=1 x(ann) > 1.5");
  request.statistics.runs = 50;
  const checker::PropertyResult found = check(request, context).single().summary.results.at(0);
  for (const bool holds : {true, false}) {
    SimulateRequest run;
    run.scene.path = scene;
    run.run = {(holds ? found.witness : found.counterexample).value_or(0), "", 1};
    run.output = folder.path(holds ? "witness.csv" : "counterexample.csv");
    simulate(run, context);
    MonitorRequest replay;
    replay.recording = run.output;
    replay.properties = request.properties;
    EXPECT_EQ(monitor(replay, context).report.results.at(0).evaluation.value, holds);
  }
}

TEST_F(Jobs, NumbersThatAreNotFiniteAreRefused) {
  PredictRequest forecast;
  forecast.scene.path = scene;
  forecast.samples = 1;
  forecast.horizon_seconds = NAN;
  EXPECT_THAT(io::error_from([&] { predict(forecast, context); }), HasSubstr("--horizon needs a finite number"));
}

TEST_F(Jobs, ACachedSceneIsParsedOnlyWhenItsInputsChange) {
  CheckRequest request = check_of("F<=5 x(ann) > 4");
  request.statistics.runs = 16;
  request.scene.cache = std::make_shared<io::SceneCache>();
  request.scene.options.map = folder.write("floor.wkt", "POLYGON ((-1 -1, 9 -1, 9 1, -1 1, -1 -1))");
  const auto successes = [&] { return check(request, context).single().summary.results.at(0).tally.successes; };
  EXPECT_EQ(successes(), 16);
  EXPECT_EQ(successes(), 16);
  EXPECT_EQ(request.scene.cache->parse_count(), 1);
  folder.write("floor.wkt", "POLYGON ((-1 -1, 2 -1, 2 1, -1 1, -1 -1))");
  EXPECT_EQ(successes(), 0);
  EXPECT_EQ(request.scene.cache->parse_count(), 2);
}

TEST_F(Jobs, ACachedSceneStillProtectsItsFilesFromOutputs) {
  CheckRequest request = check_of("true");
  request.statistics.runs = 1;
  request.scene.cache = std::make_shared<io::SceneCache>();
  request.scene.options.map = folder.write("floor.txt", "POLYGON ((-1 -1, 9 -1, 9 1, -1 1, -1 -1))");
  check(request, context);
  const io::InputScope next_call;
  request.csv_file = request.scene.options.map;
  EXPECT_THAT(io::error_from([&] { check(request, context); }), HasSubstr("one of the inputs"));
}

}  // namespace
}  // namespace crowdcheck::app
