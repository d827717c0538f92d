// Tests the kinds that run networks, with made-up weights whose effect is known and with the built-in ones.

#include "models/learned/learned_model.h"

#include <gmock/gmock.h>

#include <map>

#include "models/learned/network.h"
#include "models/prediction/trajectory_samples.h"
#include "tests/support/scenes.h"

namespace crowdcheck::learned {
namespace {

using testing::HasSubstr;

// Returns an lstm that ignores its inputs: each pace is the last one, plus `push` ahead, plus a normal step of this
// deviation.
std::shared_ptr<Weights> input_blind_lstm(double push, double deviation) {
  auto weights = std::make_shared<Weights>();
  weights->name = "heedless";
  weights->metadata = architecture_metadata({.hidden_units = 4, .pooling = PoolingMode::kNone});
  const auto add = [&](const std::string& name, int64_t inputs, int64_t outputs) {
    weights->tensors[name + ".weight"] = {{inputs, outputs}, std::vector<float>(static_cast<size_t>(inputs * outputs))};
    weights->tensors[name + ".bias"] = {{outputs}, std::vector<float>(static_cast<size_t>(outputs))};
  };
  add("own", kOwnFeatures, 2);
  add("lstm", 6, 16);
  add("gaussian", 4, kGaussianOutputs);
  const double share = (deviation - kMinDeviation) / kMaxDeviation;
  const double logit = kDeviationShift + std::log(share / (1 - share));
  const auto bias = to_float_array<kGaussianOutputs>({push / kChangeScale, 0, logit, logit, 0});
  weights->tensors["gaussian.bias"].values.assign(bias.begin(), bias.end());
  return weights;
}

TrajectorySamples sample_under_kind(const std::string& kind, Scene scene, size_t runs, size_t times) {
  scene.kind = kind;
  Warnings warnings;
  return {*make_model(scene, warnings), scene, {0, 0, runs, kPaceSeconds, times}};
}

Person steady_walker(std::string name, Vec2 at, Vec2 velocity) {
  Person person = walking(std::move(name), at, velocity);
  person.observed = true;
  person.paces.assign(kMaxPaces, velocity);
  return person;
}

TEST(LearnedModel, PacesAddUpAsARandomWalkOfVelocity) {
  constexpr size_t kRuns = 800;
  Scene scene = noiseless_scene({walking("a", {}, {1, 0}), walking("b", {}, {1, 0}), walking("c", {}, {1, 0})});
  scene.people[1].group = scene.people[2].group = "pair";
  scene.parameters.noise.intent = 1;
  scene.weights = input_blind_lstm(0, 0.1);
  const TrajectorySamples sampled = sample_under_kind("lstm", scene, kRuns, 4);
  const double variance = 2 * std::pow(0.1 * kPaceSeconds, 2) * (1 + 4 + 9 + 16);
  const auto correlation = [&](size_t one, size_t other) {
    double sum = 0;
    for (size_t run = 0; run < kRuns; ++run) {
      sum +=
          dot(sampled.trajectory(one, run).back() - Vec2{1.6, 0}, sampled.trajectory(other, run).back() - Vec2{1.6, 0});
    }
    return sum / kRuns / variance;
  };
  EXPECT_NEAR(correlation(0, 0), 1, 0.12);
  EXPECT_NEAR(correlation(1, 1), 1, 0.12);
  EXPECT_NEAR(correlation(0, 1), 0, 0.1);
  EXPECT_NEAR(correlation(1, 2), scene.parameters.noise.intent_shared, 0.12);
}

TEST(LearnedModel, EachPersonMayHaveWeightsOfTheirOwn) {
  Scene scene =
      noiseless_scene({walking("calm", {}, {0, 1}), walking("eager", {5, 0}, {0, 1}), walking("keen", {}, {1, 0})});
  scene.kind = "lstm";
  scene.weights = input_blind_lstm(0, 0.1);
  scene.people[1].weights = input_blind_lstm(0.1, 0.1);
  scene.people[2].weights = input_blind_lstm(0.1, 0.1);
  EXPECT_EQ(networks_of(scene).size(), 2);
  for (const double step : {0.05, 0.02, 0.8}) {
    scene.step = step;
    const TrajectorySamples sampled = sample_under_kind("lstm", scene, 1, 4);
    EXPECT_LT(norm(sampled.trajectory(0, 0).back() - Vec2{0, 1.6}), 1e-4);
    EXPECT_LT(norm(sampled.trajectory(1, 0).back() - Vec2{5, 1.6 + 0.04 * (1 + 2 + 3 + 4)}), 1e-4);
  }
}

TEST(LearnedModel, WeightsThatDoNotFitAreRefusedByName) {
  const auto refusal = [](const std::string& kind, const std::function<void(Weights&)>& spoil) -> std::string {
    Scene scene = noiseless_scene({walking("a", {}, {1, 0})});
    const std::shared_ptr<Weights> weights = input_blind_lstm(0, 0.1);
    spoil(*weights);
    scene.weights = weights;
    try {
      sample_under_kind(kind, scene, 1, 1);
    } catch (const Error& error) {
      return error.what();
    }
    return "";
  };
  EXPECT_THAT(refusal("gan", [](Weights&) {}), HasSubstr("heedless: these weights are of network lstm"));
  EXPECT_THAT(refusal("lstm", [](Weights& w) { w.metadata["hidden"] = "6"; }), HasSubstr("has the shape [8, 2]"));
  EXPECT_THAT(refusal("lstm", [](Weights& w) { w.metadata["pooling"] = "some"; }),
              HasSubstr("'pooling' must be one of"));
  EXPECT_THAT(refusal("lstm", [](Weights& w) { w.tensors.erase("lstm.bias"); }), HasSubstr("no tensor 'lstm.bias'"));
  const auto overflow = [](Weights& w) {
    for (auto& [name, tensor] : w.tensors) std::ranges::fill(tensor.values, 3e38F);
  };
  EXPECT_THAT(refusal("lstm", overflow), HasSubstr("overflow"));
}

TEST(LearnedModel, TurningASceneTurnsItsRuns) {
  const auto ends = [](const std::string& kind, Vec2 east) {
    const auto turned = [&](double x, double y) { return x * east + y * left_normal(east); };
    Scene scene = noiseless_scene(
        {steady_walker("a", {}, turned(1.2, 0.1)), steady_walker("b", turned(3.1, 0.6), turned(-1, 0))});
    scene.walls = {{turned(-5, -1.3), turned(9, -1.3)}};
    scene.parameters.noise.intent = 1;
    const Vec2 end = sample_under_kind(kind, scene, 1, 6).trajectory(0, 0).back();
    return Vec2{dot(end, east), cross(east, end)};
  };
  for (const std::string kind : {"lstm", "gan", "virtual"}) {
    EXPECT_LT(norm(ends(kind, {1, 0}) - ends(kind, {-0.6, 0.8})), 1e-3) << kind;
  }
}

TEST(BuiltInWeights, ASteadyWalkerGoesOnAndSomeoneWhoStandsStays) {
  Scene scene;
  scene.people = {steady_walker("a", {}, {0.9, 0.9}), steady_walker("b", {20, 0}, {})};
  for (const std::string kind : {"lstm", "gan", "virtual"}) {
    const TrajectorySamples sampled = sample_under_kind(kind, scene, 128, 8);
    Vec2 walked;
    int stayed = 0;
    for (size_t run = 0; run < 128; ++run) {
      walked += sampled.trajectory(0, run).back() / 128;
      stayed += static_cast<int>(norm(sampled.trajectory(1, run).back() - Vec2{20, 0}) < 0.6);
    }
    EXPECT_LT(norm(walked - 3.2 * Vec2{0.9, 0.9}), 0.5) << kind;
    EXPECT_GT(stayed, 80) << kind;
  }
}

TEST(BuiltInWeights, VirtualCrowdsBringPeopleToTheirGoalsInAnUnseenScene) {
  Scene scene = busy_room(10);
  scene.kind = "lstm";
  Warnings warnings;
  const std::unique_ptr<CrowdModel> model = make_model(scene, warnings);
  EXPECT_THAT(warnings, testing::ElementsAre(HasSubstr("driven by library:virtual")));
  const std::unique_ptr<CrowdBatch> batch = model->make_crowd_batch();
  batch->start(0, 0, first_lanes(8), 800);
  for (int state = 0; state < 800; ++state) batch->advance(first_lanes(8));
  int arrived = 0;
  for (const Body& body : batch->crowd().bodies) arrived += std::popcount(body.arrived);
  EXPECT_GE(arrived, 0.95 * 8 * 12);
}

TEST(BuiltInWeights, VirtualCrowdsSetOffAtAnyPreferredSpeed) {
  for (const double speed : {0.3, 0.5, 0.8, 1.4, 2.2}) {
    Scene scene;
    scene.people = {heading_for("ann", {}, {100, 0}, speed)};
    const TrajectorySamples sampled = sample_under_kind("virtual", scene, 32, 50);
    double mean = 0;
    for (size_t run = 0; run < 32; ++run) mean += sampled.trajectory(0, run).back().x / 20 / 32;
    EXPECT_GT(mean / speed, 0.5) << speed;
    EXPECT_LT(mean / speed, 1.1) << speed;
  }
}

TEST(LearnedModel, WarnsOfAGoalThatAPersonsOwnNetworkCannotFollow) {
  Scene scene = noiseless_scene({heading_for("ann", {}, {9, 0})});
  scene.kind = "virtual";
  scene.people[0].weights = input_blind_lstm(0, 0.1);
  Warnings warnings;
  make_model(scene, warnings);
  EXPECT_THAT(warnings, testing::ElementsAre(HasSubstr("'ann' will not heed their goal")));
}

}  // namespace
}  // namespace crowdcheck::learned
