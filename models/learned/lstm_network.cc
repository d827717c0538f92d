// Social-LSTM (Alahi et al. 2016) with Bisagno's group and obstacle tensors. When it is also given each person's
// preferred velocity, it is the network of Virtual Crowds.
//
// Each person has an LSTM. At each pace it reads their own motion, the hidden states of their neighbours on a grid and
// the obstacles on that grid, and gives a Gaussian from which the next pace is drawn.

#include <algorithm>

#include "models/learned/pooling.h"

namespace crowdcheck::learned {
namespace {

struct LstmLayers {
  LstmLayers(const Weights& weights, const Architecture& architecture)
      : pooling(weights, architecture),
        own(weights, "own", kOwnFeatures, architecture.embedding_size()),
        cell(weights, "lstm", architecture.embedding_size() + architecture.pooled_size(), architecture.hidden_units),
        gaussian(weights, "gaussian", architecture.hidden_units, kGaussianOutputs) {}

  PoolingLayers pooling;
  DenseLayer own;
  LstmCell cell;
  DenseLayer gaussian;
};

Vec2 draw_pace_change(std::span<const Floats> outputs, size_t lane, std::array<float, 2> normal) {
  const auto deviation = [&](size_t k) {
    return kMinDeviation + kMaxDeviation / (1 + std::exp(kDeviationShift - outputs[k][lane]));
  };
  const double correlation = kMaxCorrelation * std::tanh(outputs[4][lane]);
  const double aside = correlation * normal[0] + std::sqrt(1 - correlation * correlation) * normal[1];
  return kChangeScale * Vec2{outputs[0][lane], outputs[1][lane]} + Vec2{deviation(2) * normal[0], deviation(3) * aside};
}

class LstmRecurrentState final : public RecurrentState {
 public:
  LstmRecurrentState(const LstmLayers& layers, const ObstacleGeometry& surroundings)
      : layers_(layers), pooling_(layers.pooling, surroundings) {}

  void start(const BatchObservation& observation) override {
    lstm_states_.assign(observation.agents[0].size(), LstmState());
    past_.slots = observation.slots;
    for (int ago = kMaxPaces - 1; ago > 0; --ago) {
      if (std::ranges::none_of(observation.slots,
                               [&](int slot) { return observation.lanes_with_history(slot, ago) != 0; }))
        continue;
      for (size_t lane = 0; lane < kLanes; ++lane) {
        past_.agents[lane].resize(lstm_states_.size());
        for (const int slot : observation.slots) {
          AgentState& agent = past_.agents[lane][static_cast<size_t>(slot)] =
              observation.agent(slot, lane).earlier(ago);
          agent.update_frame();
        }
      }
      update_lstm_states(past_);
    }
  }

  void step(const BatchObservation& observation, ControlledAgents& controlled) override {
    update_lstm_states(observation);
    for (const int slot : observation.slots) {
      if (!controlled.contains(slot)) continue;
      scratch_.clear();
      layers_.gaussian.append(lstm_states_[static_cast<size_t>(slot)].hidden, scratch_);
      for (const size_t lane : EachLane(observation.lanes_with_history(slot))) {
        std::array<float, 2> normal = {};
        controlled.draw_normals(slot, lane, normal);
        const AgentState& agent = observation.agent(slot, lane);
        controlled.set_velocity(slot, lane,
                                agent.paces[0] + agent.from_local(draw_pace_change(scratch_, lane, normal)));
      }
    }
  }

 private:
  void update_lstm_states(const BatchObservation& observation) {
    for (const int slot : observation.slots) {
      if (LstmState& lstm_state = lstm_states_[static_cast<size_t>(slot)]; lstm_state.hidden.empty()) {
        lstm_state = LstmState(layers_.pooling.architecture.hidden_units);
      }
    }
    pooling_.gather(observation, lstm_states_);
    for (const int slot : observation.slots) {
      scratch_.clear();
      input_.clear();
      append_own_features(observation, slot, 0, scratch_);
      layers_.own.append_relu(scratch_, input_);
      pooling_.append(observation, slot, input_);
      layers_.cell.step(input_, observation.lanes_with_history(slot), lstm_states_[static_cast<size_t>(slot)],
                        scratch_);
    }
  }

  const LstmLayers& layers_;
  SocialPooling pooling_;
  std::vector<LstmState> lstm_states_;  // The states are by slot, and each is empty until someone appears there.
  BatchObservation past_;
  LaneFeatures input_;
  LaneFeatures scratch_;
};

}  // namespace

std::unique_ptr<Network> make_lstm_network(const Weights& weights, const Architecture& architecture) {
  return std::make_unique<NetworkWithLayers<LstmLayers, LstmRecurrentState>>(weights, architecture);
}

}  // namespace crowdcheck::learned
