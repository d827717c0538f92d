// Compares the networks in LibTorch, which are trained, with the same networks in Eigen, which are run.

#include <gmock/gmock.h>

#include <numeric>

#include "models/learned/network.h"
#include "tests/training/random_walks.h"
#include "training/walkers/gan_net.h"
#include "training/walkers/lstm_net.h"

namespace crowdcheck::training {
namespace {

using learned::AgentState;

// Takes its random draws from a table, and records the velocities that it is given.
class ScriptedAgents final : public learned::ControlledAgents {
 public:
  explicit ScriptedAgents(at::Tensor noise) : noise_(std::move(noise)) {}

  [[nodiscard]] bool contains(int /*slot*/) const override { return true; }
  void draw_normals(int slot, size_t lane, std::span<float> normals) const override {
    const at::Tensor row = noise_[slot][static_cast<int64_t>(lane)].contiguous();
    std::copy_n(row.data_ptr<float>(), normals.size(), normals.begin());
  }
  void set_velocity(int slot, size_t lane, Vec2 pace) override { paces[{slot, lane}] = pace; }

  std::map<std::pair<int, size_t>, Vec2> paces;

 private:
  at::Tensor noise_;  // [slot, lane, number]
};

class Forward : public testing::TestWithParam<std::pair<std::string, learned::ArchitectureOptions>> {
 protected:
  Forward()
      : architecture_(learned::choose_architecture(GetParam().first, GetParam().second)),
        clips_(recordings_, architecture_.design == learned::WalkerDesign::kVirtual),
        clip_(clips_.validation(1).front()),
        slots_(clip_.people()) {
    std::iota(slots_.begin(), slots_.end(), 0);
  }

  // The weights go through the file format, as they do for a model. Weights this large leave no layer without an
  // effect.
  std::unique_ptr<learned::RecurrentState> state_from_parameters() {
    for (const auto& [name, tensor] : parameters_.all()) tensor.detach().mul_(2);
    weights_ = parse_weights(
        "test", serialise_weights({"", learned::architecture_metadata(architecture_), parameters_.values()}));
    const auto make =
        architecture_.design == learned::WalkerDesign::kGan ? learned::make_gan_network : learned::make_lstm_network;
    network_ = make(weights_, learned::architecture_of(weights_));
    return network_->make_recurrent_state(*clip_.surroundings);
  }

  [[nodiscard]] learned::BatchObservation observation_at(size_t step) const {
    learned::BatchObservation observation = {slots_, {}};
    observation.agents.fill(clip_.steps[step]);
    return observation;
  }

  [[nodiscard]] at::Tensor noise(int64_t numbers) const {
    const int64_t count = std::ssize(slots_) * int64_t{kLanes} * numbers;
    return (at::arange(count, at::kFloat) * 2.4).sin().view({-1, kLanes, numbers}) * 1.5;
  }

  std::vector<TrainingRecording> recordings_ = {random_walks()};
  learned::Architecture architecture_;
  ClipSampler clips_;
  Clip clip_;
  std::vector<int> slots_;
  TrainableParameters parameters_{5};
  Weights weights_;
  std::unique_ptr<learned::Network> network_;
};

Vec2 pair_of(const at::Tensor& pair) { return {pair[0].item<double>(), pair[1].item<double>()}; }

using ForwardLstm = Forward;
using ForwardGan = Forward;

TEST_P(ForwardLstm, DrawsFromTheGaussianThatWasTrained) {
  constexpr size_t kLane = 11;
  const LstmNet net(parameters_, architecture_);
  const std::unique_ptr<learned::RecurrentState> recurrent_state = state_from_parameters();
  TorchLstmState state;
  const at::Tensor draws = noise(2);
  size_t compared = 0;
  recurrent_state->start(observation_at(0));
  for (size_t step = 0; step < ClipSampler::kSteps; ++step) {
    ScriptedAgents controlled(draws);
    recurrent_state->step(observation_at(step), controlled);
    const at::Tensor expected = net.forward({&clip_, 1}, step, state).draw(draws.select(1, kLane));
    for (const int slot : slots_) {
      const AgentState& agent = clip_.steps[step][static_cast<size_t>(slot)];
      ASSERT_EQ(controlled.paces.contains({slot, kLane}), agent.present());
      if (!agent.present()) continue;
      const Vec2 change = pair_of(expected[slot]);
      EXPECT_LT(norm(agent.to_local(controlled.paces[{slot, kLane}] - agent.paces[0]) - change), 1e-4) << step;
      ++compared;
    }
  }
  EXPECT_GT(compared, 100);
}

TEST_P(ForwardGan, WalksThePlanThatWasTrained) {
  const Generator generator(parameters_, architecture_);
  const std::unique_ptr<learned::RecurrentState> recurrent_state = state_from_parameters();
  RandomStream random({}, 0);
  const std::vector<size_t> chosen = people_to_forecast(clip_, clip_.people(), random);
  const std::vector<AgentState>& now = clip_.steps[Clip::kForecastStart];
  ASSERT_TRUE(std::ranges::any_of(chosen, [&](size_t person) { return now[person].pace_count < kMaxPaces; }));
  const at::Tensor draws = noise(architecture_.latent_size());
  const at::Tensor expected =
      generator.decode(generator.encode(GanBatch({&clip_, 1}, {&chosen, 1}, architecture_)),
                       draws.index_select(0, at::tensor(std::vector<int64_t>(chosen.begin(), chosen.end()))));
  const learned::BatchObservation observation = observation_at(Clip::kForecastStart);
  recurrent_state->start(observation);
  for (int step = 0; step < learned::kPlanPaces; ++step) {
    ScriptedAgents controlled(draws);
    recurrent_state->step(observation, controlled);
    for (size_t k = 0; k < chosen.size(); ++k) {
      for (const size_t lane : {0U, 13U}) {
        const Vec2 pace = now[chosen[k]].to_local(controlled.paces.at({static_cast<int>(chosen[k]), lane}));
        EXPECT_LT(norm(pace - pair_of(expected[static_cast<int64_t>(k)][static_cast<int64_t>(lane)][step])), 1e-3);
      }
    }
  }
}

// A person who appears with a history is read as if they had been observed all along.
TEST_P(ForwardLstm, ReadsTheHistoryThatAPersonAppearsWith) {
  if (architecture_.design == learned::WalkerDesign::kVirtual)
    clip_ = ClipSampler(recordings_, false).validation(1).front();
  const learned::ObstacleGeometry surroundings(recordings_[0].place);
  clip_.surroundings = &surroundings;
  std::erase_if(slots_,
                [&](int slot) { return !clip_.steps[Clip::kForecastStart][static_cast<size_t>(slot)].present(); });
  const LstmNet net(parameters_, architecture_);
  const std::unique_ptr<learned::RecurrentState> watcher = state_from_parameters();
  const std::unique_ptr<learned::RecurrentState> latecomer = network_->make_recurrent_state(surroundings);
  ScriptedAgents watched(at::ones({static_cast<int64_t>(clip_.people()), kLanes, 2}));
  ScriptedAgents caught_up = watched;
  watcher->start(observation_at(0));
  for (size_t step = 0; step <= Clip::kForecastStart; ++step) watcher->step(observation_at(step), watched);
  latecomer->start(observation_at(Clip::kForecastStart));
  latecomer->step(observation_at(Clip::kForecastStart), caught_up);
  ASSERT_FALSE(caught_up.paces.empty());
  for (const auto& [who, pace] : caught_up.paces) EXPECT_LT(norm(pace - watched.paces.at(who)), 1e-4);
}

using NetworkCase = Forward::ParamType;
INSTANTIATE_TEST_SUITE_P(Forms, ForwardLstm,
                         testing::Values(NetworkCase{"lstm", {}}, NetworkCase{"virtual", {{"hidden", "10"}}},
                                         NetworkCase{"lstm", {{"pooling", "all"}, {"obstacles", "presence"}}},
                                         NetworkCase{"lstm", {{"pooling", "none"}, {"obstacles", "none"}}}));
INSTANTIATE_TEST_SUITE_P(Forms, ForwardGan,
                         testing::Values(NetworkCase{"gan", {}},
                                         NetworkCase{"gan", {{"attention", "off"}, {"pooling", "none"}}},
                                         NetworkCase{"gan", {{"obstacles", "distance"}, {"hidden", "12"}}}));

}  // namespace
}  // namespace crowdcheck::training
