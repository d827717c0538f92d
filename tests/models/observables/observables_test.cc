// Tests each observable against its value worked out by hand, and each number against its stated range.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "logic/offline/offline_monitor.h"
#include "models/crowd_model.h"
#include "models/observables/observable.h"
#include "models/recordings/recording.h"
#include "models/sensing/cameras/camera_network.h"
#include "tests/support/instruction_sets.h"
#include "tests/support/scenes.h"

namespace crowdcheck {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr double kInfinite = std::numeric_limits<double>::infinity();

logic::OfflineVerdict evaluate_at(const logic::Vocabulary& vocabulary, logic::State& state,
                                  const std::string& formula) {
  const std::vector<std::shared_ptr<const Source>> sources = {std::make_shared<Source>(Source{"test", formula})};
  logic::OfflineMonitor trace(logic::parse_properties(sources, vocabulary).front().formula, {1, 0.05, std::nullopt});
  trace.append(state, 0);
  return trace.evaluate();
}

// A scene's model at one state, which is state 0 until it is advanced.
class SceneSnapshot {
 public:
  explicit SceneSnapshot(const Scene& scene) : model_(make_model(scene, warnings_)), batch_(model_->make_batch()) {
    batch_->start(0, 0, kAllLanes, 1000);
  }
  void advance(int steps) {
    while (steps-- > 0) batch_->advance(kAllLanes);
  }
  logic::OfflineVerdict evaluate(const std::string& formula) {
    return evaluate_at(model_->vocabulary(), batch_->state(), formula);
  }
  double number(const std::string& expression) { return evaluate(expression + " > 0").robustness.value_or(NAN); }
  bool truth(const std::string& formula) { return evaluate(formula).value == true; }

 private:
  Warnings warnings_;
  std::unique_ptr<CrowdModel> model_;
  std::unique_ptr<Batch> batch_;
};

Scene plaza() {
  Scene scene = noiseless_scene({walking("ann", {0, 0}, {1, 0}), walking("bob", {0, 2}, {0, 1}),
                                 walking("cy", {3, 0}, {-1, 0}), standing("di", {3, 0.3})});
  scene.people[0].group = scene.people[1].group = "family";
  scene.people[0].tags = scene.people[2].tags = {"frail"};
  scene.people[1].radius = Distribution::fixed(0.3);
  scene.walls = {{{-5, -1}, {5, -1}}};
  scene.obstacles = {Circle{{-1, 2}, 0.5}};
  scene.zones = {{"box", rectangle({3, -1}, {5, 1}), {}},
                 {"ring", Circle{{0, 5}, 1}, {}},
                 {"ell", Polygon{{{-1, -1}, {4, -1}, {4, 3}, {3.5, 3}, {3.5, -0.5}, {-1, -0.5}}}, {}}};
  return scene;
}

CROWDCHECK_ON_EACH_INSTRUCTION_SET(Observables);

TEST_P(Observables, HaveTheValuesWorkedOutByHand) {
  SceneSnapshot now(plaza());
  const std::vector<std::pair<std::string, double>> expected = {
      {"x(cy)", 3},
      {"y(family)", 1},
      {"vx(person(\"cy\"))", -1},
      {"vy(group(ann))", 0.5},
      {"speed(family)", std::sqrt(0.5)},
      {"dist(bob, cy)", std::sqrt(13)},
      {"dist(family, point(x(cy), 5))", 5},
      {"dist(ann, box)", 3},
      {"dist(box, di)", 0},
      {"dist(ann, ell)", 0.5},
      {"dist(bob, ring)", 2},
      {"dist(box, ring)", 4},
      {"dist(box, ell)", 0},
      {"nearest(ann)", 2},
      {"nearest(ann, frail)", 3},
      {"nearest(ann, strangers(ann))", 3},
      {"gap(ann)", 1.5},
      {"gap(cy)", -0.1},
      {"gap(cy, family)", 2.6},
      {"wall_gap(ann)", 0.8},
      {"wall_gap(bob)", 0.2},
      {"ttc(ann)", 1.3},
      {"ttc(cy)", 0},
      {"size(everyone)", 4},
      {"size(box)", 2},
      {"size(ell)", 0},
      {"size(companions(ann))", 1},
      {"size(group(cy))", 1},
      {"size(strangers(cy))", 3},
      {"spread(family)", 1},
      {"spread(ring)", 0},
      {"density(box)", 0.5},
      {"density(cy)", 2 / std::numbers::pi},
      {"density(ann, 2.5)", 2 / (6.25 * std::numbers::pi)},
      {"pressure(cy) / 1.2e5", 0.1},
      {"pressure(ann)", 0},
  };
  for (const auto& [expression, value] : expected) EXPECT_NEAR(now.number(expression), value, 1e-5) << expression;
  EXPECT_EQ(now.number("ttc(bob)"), kInfinite);
  EXPECT_EQ(now.number("nearest(ann, ring)"), kInfinite);
  EXPECT_TRUE(now.truth("inside(cy, box) & !inside(family, box) & present(ann) & !arrived(ann)"));
}

TEST_P(Observables, OfSomeoneWhoHasLeftAreUndefined) {
  Scene scene = noiseless_scene({heading_for("ann", {0, 0}, {1, 0}), standing("bob", {5, 0})});
  scene.people[0].leaves = true;
  SceneSnapshot now(scene);
  EXPECT_NEAR(now.number("gap(bob)"), 4.6, 1e-6);
  now.advance(100);
  EXPECT_TRUE(now.truth("arrived(ann) & !present(ann) & size(everyone) = 1"));
  EXPECT_EQ(now.number("nearest(bob)"), kInfinite);
  EXPECT_EQ(now.number("gap(bob, everyone)"), kInfinite);
  for (const std::string expression :
       {"x(ann)", "nearest(ann)", "dist(bob, ann)", "x(group(ann))", "density(bob, 0)"}) {
    EXPECT_TRUE(now.evaluate(expression + " > 0").touched_undefined) << expression;
  }
}

TEST_P(Observables, AreInTheScenesOwnCoordinatesFarFromZero) {
  SceneSnapshot now(noiseless_scene({standing("ann", {500000.123, 5400000.456})}));
  EXPECT_NEAR(now.number("y(ann)"), 5400000.456, 1e-4);
  EXPECT_NEAR(now.number("dist(ann, point(500000, 5400000.456))"), 0.123, 1e-4);
}

TEST_P(Observables, BodiesDoNotPressThroughAWall) {
  Scene scene = noiseless_scene({standing("ann", {0, 0.15}), standing("bob", {0, -0.15})});
  scene.walls = {{{-1, 0}, {0, 0}, {1, 0}}};
  EXPECT_NEAR(SceneSnapshot(scene).number("pressure(ann)"), 0.05 * 1.2e5, 0.1);
}

// The observer goes through a group member by member, as it does in a small crowd. Each claim compares the search of
// the cell grids with that.
TEST_P(Observables, InALargeCrowdAgreeWithGoingThroughEveryone) {
  Scene scene = noiseless_scene({standing("far", {300, -200})});
  scene.zones = {{"square", rectangle({0, 0}, {11, 11}), {}}};
  scene.crowds = {crowd_of("many", 210, 0), crowd_of("few", 6, 0)};
  scene.people[0].tags = scene.crowds[1].tags = {"asked"};
  scene.crowds[0].radius = Distribution::uniform(0.15, 0.25);
  scene.crowds[0].group_sizes = {{1, 1}, {3, 1}};
  scene.crowds[0].velocity = {Distribution::normal(0, 1), Distribution::normal(0, 1)};
  SceneSnapshot now(scene);
  now.advance(3);
  for (const std::string claim : {
           "abs(nearest(p) - min(q in strangers(p): dist(p, q))) < 1e-4",
           "abs(nearest(p, many) - min(q in many: dist(p, q))) < 1e-4",
           "abs(gap(p, strangers(p)) - min(q in strangers(p): gap(p, group(q)))) < 1e-4",
           "abs(min(ttc(p), 50) - min(50, min(q in strangers(p): ttc(p, group(q))))) < 1e-3",
           "abs(density(p, 2) * 4 * 3.14159265 - count(q in everyone: dist(p, q) <= 2)) < 1e-3",
       }) {
    EXPECT_TRUE(now.truth("forall p in asked: " + claim)) << claim;
  }
  EXPECT_TRUE(now.truth("(forall p in many: (pressure(p) > 0 => gap(p) < 0) & (gap(p) < 0 => pressure(p) > 0))"));
  EXPECT_TRUE(now.truth("forall p in many: size(group(p)) + size(strangers(p)) = 217"));
}

TEST_P(Observables, AreNotRememberedPastAStep) {
  SceneSnapshot now(noiseless_scene({walking("ann", {0, 0}, {1, 0}), standing("bob", {9, 0})}));
  EXPECT_NEAR(now.number("gap(ann, strangers(ann))"), 8.6, 1e-5);
  now.advance(20);
  EXPECT_NEAR(now.number("gap(ann, strangers(ann))"), 7.6, 1e-4);
}

// A call with every parameter given, in terms of a bound person `p`.
std::string example_call(const ObservableTraits& traits) {
  std::vector<std::string> arguments;
  for (const ObservableParameter& parameter : traits.parameters) {
    if (parameter.accepts == 0) break;
    if ((parameter.accepts & logic::kMember) != 0) {
      arguments.emplace_back(arguments.empty() ? "p" : "ann");
    } else {
      arguments.emplace_back(parameter.accepts == logic::kNumber ? "1.5" : "hall");
    }
  }
  return arguments.empty() ? std::string(traits.name) : fmt::format("{}({})", traits.name, fmt::join(arguments, ", "));
}

TEST(ObservableTable, EveryNumberStaysInItsStatedRange) {
  Scene scene = busy_room(20);
  auto cameras = std::make_shared<CameraNetwork>();
  cameras->area = rectangle({0, 0}, {10, 6});
  cameras->columns = 10;
  cameras->rows = 6;
  cameras->devices.emplace_back().pose = {{0.5, 3}, 3, 0, 40, 70};
  scene.cameras = cameras;
  Warnings warnings;
  const std::unique_ptr<CrowdModel> model = make_model(scene, warnings);
  for (const Observable& observable : observable_table()) {
    if (observable.traits.result != logic::kNumber) continue;
    const std::string call = example_call(observable.traits);
    const std::array sources = {std::make_shared<const Source>(
        Source{"test", fmt::format("min(p in couple: {0}) > 0; max(p in couple: {0}) > 0;"
                                   "min(p in leavers: {0}) > 0; max(p in leavers: {0}) > 0",
                                   call)})};
    const std::vector<logic::Property> extremes = logic::parse_properties(sources, model->vocabulary());
    const std::unique_ptr<Batch> batch = model->make_batch();
    batch->start(1, 0, lane_bit(0), 1000);
    for (int step = 0; step < 80; ++step) batch->advance(lane_bit(0));
    const ObservableRange range = observable.traits.range.value_or(ObservableRange{NAN, NAN});
    for (const logic::Property& extreme : extremes) {
      logic::OfflineMonitor trace(extreme.formula, {1, scene.step, std::nullopt});
      trace.append(batch->state(), 0);
      const logic::OfflineVerdict evaluation = trace.evaluate();
      EXPECT_FALSE(evaluation.touched_undefined) << call;
      EXPECT_GE(evaluation.robustness.value_or(NAN), range.least) << call;
      EXPECT_LE(evaluation.robustness.value_or(NAN), range.most) << call;
    }
  }
}

TEST(Vocabulary, RefusesOneNameForTwoThings) {
  Scene scene = plaza();
  scene.people[3].group = "box";
  EXPECT_THAT([&] { SceneSnapshot{scene}; },
              ThrowsMessage<Error>(HasSubstr("this group is named 'box', which already names a zone")));
  EXPECT_THAT([] { SceneSnapshot(plaza()).evaluate("present(person(\"anne\"))"); },
              ThrowsMessage<Error>(HasSubstr("did you mean 'ann'")));
}

TEST(Recordings, TakeVelocitiesFromThePastAndTheRestFromTheScene) {
  Tracks tracks;
  tracks.people = {{"bob", "", "", {}, {}}, {"7", "", "", {}, {}}};
  tracks.frames = {{10, {{0, {0, 0}, {}, 0, false}}},
                   {10.5, {{0, {1, 0}, {}, 0, true}, {1, {4, 0}, {}, 0, false}}},
                   {11, {{1, {4, 9}, {}, 0, false}}}};
  const std::unique_ptr<Recording> recording = make_recording(tracks, plaza());
  const auto holds = [&](size_t index, const std::string& formula) {
    return evaluate_at(recording->vocabulary(), recording->state(index), formula).value == true;
  };
  EXPECT_EQ(recording->times().back(), 1);
  EXPECT_TRUE(holds(0, "size(family) = 1 & !present(ann) & !present(person(7))"));
  EXPECT_TRUE(holds(1, "vx(bob) = 2 & speed(person(7)) = 0 & abs(gap(bob) - 2.5) < 1e-6 & size(box) = 1"));
  EXPECT_TRUE(holds(2, "arrived(bob) & !present(bob) & size(box) = 0"));
}

}  // namespace
}  // namespace crowdcheck
