// The generator of Group-GAN (Bisagno, section 1.7).
//
// An encoder reads each person's paces. Its last state and the pooled states of the neighbours make a context, which
// with a noise vector starts a decoder. The decoder gives a plan for the next 4.8 s, attending to the encoder's outputs
// as it goes. When a person has walked their plan, another is drawn from their latest paces.

#include <algorithm>
#include <utility>

#include "models/learned/pooling.h"

namespace crowdcheck::learned {
namespace {

struct GanLayers {
  GanLayers(const Weights& weights, const Architecture& architecture)
      : pooling(weights, architecture),
        own(weights, "own", kOwnFeatures, architecture.embedding_size()),
        encoder(weights, "encoder", architecture.embedding_size(), architecture.hidden_units),
        mix(weights, "mix", architecture.hidden_units + architecture.pooled_size(), 2 * architecture.hidden_units),
        context(weights, "context", 2 * architecture.hidden_units,
                architecture.hidden_units - architecture.latent_size()),
        pace(weights, "pace", 2, architecture.embedding_size()),
        decoder(weights, "decoder",
                architecture.embedding_size() + (architecture.attention ? architecture.hidden_units : 0),
                architecture.hidden_units),
        change(weights, "change", architecture.hidden_units, 2) {
    if (architecture.attention)
      align = DenseLayer(weights, "align", architecture.embedding_size() + architecture.hidden_units, kMaxPaces);
  }

  PoolingLayers pooling;
  DenseLayer own;
  LstmCell encoder;
  DenseLayer mix;
  DenseLayer context;
  DenseLayer pace;
  LstmCell decoder;
  DenseLayer change;
  DenseLayer align;
};

class GanRecurrentState final : public RecurrentState {
 public:
  GanRecurrentState(const GanLayers& layers, const ObstacleGeometry& surroundings)
      : layers_(layers), architecture_(layers.pooling.architecture), pooling_(layers.pooling, surroundings) {}

  void start(const BatchObservation& observation) override {
    plans_.assign(observation.agents[0].size(), {});
    encoded_.resize(plans_.size());
    outputs_.resize(plans_.size());
  }

  void step(const BatchObservation& observation, ControlledAgents& controlled) override {
    bool is_encoded = false;
    for (const int slot : observation.slots) {
      if (!controlled.contains(slot)) continue;
      PlannedPaces& plan = plans_[static_cast<size_t>(slot)];
      const LaneMask present = observation.lanes_with_history(slot);
      LaneMask due = 0;
      for (const size_t lane : EachLane(present)) due |= plan.remaining[lane] == 0 ? lane_bit(lane) : 0;
      if (due != 0 && !std::exchange(is_encoded, true)) encode(observation);
      if (due != 0) decode(observation, controlled, slot, due);
      for (const size_t lane : EachLane(present)) {
        controlled.set_velocity(slot, lane, plan.paces[kPlanPaces - plan.remaining[lane]--].get(lane));
      }
    }
  }

 private:
  struct PlannedPaces {
    std::array<Floats2, kPlanPaces> paces = {};
    Words remaining = {};
  };

  void encode(const BatchObservation& observation) {
    for (const int slot : observation.slots) {
      LstmState& lstm_state = encoded_[static_cast<size_t>(slot)] = LstmState(architecture_.hidden_units);
      LaneFeatures& outputs = outputs_[static_cast<size_t>(slot)];
      outputs.clear();
      for (int ago = kMaxPaces - 1; ago >= 0; --ago) {
        scratch_.clear();
        input_.clear();
        append_own_features(observation, slot, ago, scratch_);
        layers_.own.append_relu(scratch_, input_);
        layers_.encoder.step(input_, observation.lanes_with_history(slot, ago), lstm_state, scratch_);
        outputs.insert(outputs.end(), lstm_state.hidden.begin(), lstm_state.hidden.end());
      }
    }
    pooling_.gather(observation, encoded_);
  }

  LstmState initial_decoder_state(const BatchObservation& observation, const ControlledAgents& controlled, int slot,
                                  LaneMask lanes) {
    input_ = encoded_[static_cast<size_t>(slot)].hidden;
    pooling_.append(observation, slot, input_);
    scratch_.clear();
    layers_.mix.append_relu(input_, scratch_);
    LstmState lstm_state(architecture_.hidden_units);
    lstm_state.hidden.clear();
    layers_.context.append_tanh(scratch_, lstm_state.hidden);
    const size_t first = lstm_state.hidden.size();
    lstm_state.hidden.resize(lstm_state.cell.size());
    std::vector<float> noise(lstm_state.hidden.size() - first);
    for (const size_t lane : EachLane(lanes)) {
      controlled.draw_normals(slot, lane, noise);
      for (size_t k = 0; k < noise.size(); ++k) lstm_state.hidden[first + k][lane] = noise[k];
    }
    return lstm_state;
  }

  // Appends the attended encoder outputs to `input_`, which holds the embedded pace.
  void attend(const BatchObservation& observation, int slot, const LstmState& lstm_state) {
    scratch_ = input_;
    scratch_.insert(scratch_.end(), lstm_state.hidden.begin(), lstm_state.hidden.end());
    scores_.clear();
    layers_.align.append(scratch_, scores_);
    for (int ago = 1; ago < kMaxPaces; ++ago) {
      for (const size_t lane : EachLane(static_cast<LaneMask>(~observation.lanes_with_history(slot, ago)))) {
        scores_[static_cast<size_t>(kMaxPaces - 1 - ago)][lane] = kMaskedScore;
      }
    }
    append_attended(scores_, outputs_[static_cast<size_t>(slot)], input_);
  }

  void decode(const BatchObservation& observation, const ControlledAgents& controlled, int slot, LaneMask lanes) {
    PlannedPaces& plan = plans_[static_cast<size_t>(slot)];
    LstmState lstm_state = initial_decoder_state(observation, controlled, slot, lanes);
    LaneFeatures last;
    append_own_features(observation, slot, 0, last);
    std::array<Floats, 2> pace = {last[0], last[1]};
    for (Floats2& planned : plan.paces) {
      input_.clear();
      layers_.pace.append_relu(pace, input_);
      if (architecture_.attention) attend(observation, slot, lstm_state);
      layers_.decoder.step(input_, kAllLanes, lstm_state, scratch_);
      scratch_.clear();
      layers_.change.append(lstm_state.hidden, scratch_);
      for (const size_t lane : EachLane(lanes)) {
        for (size_t k = 0; k < pace.size(); ++k) pace[k][lane] = last[k][lane] + scratch_[k][lane];
        planned.set(lane, observation.agent(slot, lane).from_local({pace[0][lane], pace[1][lane]}));
        plan.remaining[lane] = kPlanPaces;
      }
    }
  }

  const GanLayers& layers_;
  Architecture architecture_;
  SocialPooling pooling_;
  std::vector<PlannedPaces> plans_;  // These three are by slot.
  std::vector<LstmState> encoded_;
  std::vector<LaneFeatures> outputs_;  // The encoder's outputs, the oldest first.
  LaneFeatures input_;
  LaneFeatures scratch_;
  LaneFeatures scores_;
};

}  // namespace

std::unique_ptr<Network> make_gan_network(const Weights& weights, const Architecture& architecture) {
  return std::make_unique<NetworkWithLayers<GanLayers, GanRecurrentState>>(weights, architecture);
}

}  // namespace crowdcheck::learned
