#include "models/learned/pooling.h"

namespace crowdcheck::learned {
namespace {

constexpr size_t kSocialFeatures = size_t{kGridCells} * kSocialChannels;

void put_in_lane(std::span<const float> values, size_t lane, std::span<Floats> features) {
  for (size_t k = 0; k < values.size(); ++k) features[k][lane] = values[k];
}

}  // namespace

PoolingLayers::PoolingLayers(const Weights& weights, const Architecture& its_architecture)
    : architecture(its_architecture) {
  if (architecture.pooling != PoolingMode::kNone) {
    message = DenseLayer(weights, "message", architecture.hidden_units, kMessageChannels);
    social = DenseLayer(weights, "social", kSocialFeatures, architecture.embedding_size());
  }
  if (architecture.obstacles != ObstacleEncoding::kNone)
    obstacles = DenseLayer(weights, "obstacles", kGridCells, architecture.embedding_size());
}

void append_own_features(const BatchObservation& observation, int slot, int ago, LaneFeatures& out) {
  out.resize(out.size() + kOwnFeatures);
  for (const size_t lane : EachLane(observation.lanes_with_history(slot, ago))) {
    put_in_lane(own_features(observation.agent(slot, lane), ago), lane, std::span(out).last(kOwnFeatures));
  }
}

void SocialPooling::gather(const BatchObservation& observation, std::span<const LstmState> lstm_states) {
  if (layers_->architecture.pooling == PoolingMode::kNone) return;
  ranks_.resize(lstm_states.size());
  messages_.clear();
  for (size_t rank = 0; rank < observation.slots.size(); ++rank) {
    const auto slot = static_cast<size_t>(observation.slots[rank]);
    ranks_[slot] = rank;
    layers_->message.append(lstm_states[slot].hidden, messages_);
  }
  social_.assign(observation.slots.size() * kSocialFeatures, {});
  for (size_t lane = 0; lane < kLanes; ++lane) {
    for (const PooledNeighbour& neighbour : local_grid_.neighbours(observation.agents[lane], observation.slots)) {
      const size_t sent = ranks_[static_cast<size_t>(neighbour.other)] * kMessageChannels;
      size_t channel = ranks_[static_cast<size_t>(neighbour.self)] * kSocialFeatures +
                       static_cast<size_t>(neighbour.cell) * kSocialChannels;
      for (size_t k = 0; k < kMessageChannels; ++k) social_[channel++][lane] += messages_[sent + k][lane];
      for (const float value : neighbour.geometry) social_[channel++][lane] += value;
    }
  }
}

void SocialPooling::append(const BatchObservation& observation, int slot, LaneFeatures& out) {
  if (layers_->architecture.pooling != PoolingMode::kNone) {
    const size_t first = ranks_[static_cast<size_t>(slot)] * kSocialFeatures;
    layers_->social.append_relu(std::span(social_).subspan(first, kSocialFeatures), out);
  }
  if (layers_->architecture.obstacles == ObstacleEncoding::kNone) return;
  obstacles_.assign(kGridCells, {});
  for (const size_t lane : EachLane(observation.lanes_with_history(slot))) {
    put_in_lane(local_grid_.obstacles(observation.agent(slot, lane)), lane, obstacles_);
  }
  layers_->obstacles.append_relu(obstacles_, out);
}

}  // namespace crowdcheck::learned
