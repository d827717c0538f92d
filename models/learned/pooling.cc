#include "models/learned/pooling.h"

namespace crowdcheck::learned {
namespace {

constexpr size_t kSocialFeatures = size_t{kGridCells} * kChannels;

void put_in_lane(std::span<const float> values, size_t lane, std::span<Floats> features) {
  for (size_t k = 0; k < values.size(); ++k) features[k][lane] = values[k];
}

}  // namespace

PoolingLayers::PoolingLayers(const Weights& weights, const Form& its_form) : form(its_form) {
  if (form.pooling != Pooling::kNone) {
    message = Dense(weights, "message", form.hidden, kMessageChannels);
    social = Dense(weights, "social", kSocialFeatures, form.embedding());
  }
  if (form.obstacles != Obstacles::kNone) obstacles = Dense(weights, "obstacles", kGridCells, form.embedding());
}

void append_own_features(const Sight& sight, int slot, int ago, Features& out) {
  out.resize(out.size() + kOwnFeatures);
  for (const size_t lane : EachLane(sight.lanes_with(slot, ago))) {
    put_in_lane(own_features(sight.figure(slot, lane), ago), lane, std::span(out).last(kOwnFeatures));
  }
}

void Pool::gather(const Sight& sight, std::span<const Memory> memories) {
  if (layers_->form.pooling == Pooling::kNone) return;
  ranks_.resize(memories.size());
  messages_.clear();
  for (size_t rank = 0; rank < sight.slots.size(); ++rank) {
    const auto slot = static_cast<size_t>(sight.slots[rank]);
    ranks_[slot] = rank;
    layers_->message.append(memories[slot].hidden, messages_);
  }
  social_.assign(sight.slots.size() * kSocialFeatures, {});
  for (size_t lane = 0; lane < kLanes; ++lane) {
    for (const Neighbour& neighbour : senses_.neighbours(sight.figures[lane], sight.slots)) {
      const size_t sent = ranks_[static_cast<size_t>(neighbour.other)] * kMessageChannels;
      size_t channel = ranks_[static_cast<size_t>(neighbour.self)] * kSocialFeatures +
                       static_cast<size_t>(neighbour.cell) * kChannels;
      for (size_t k = 0; k < kMessageChannels; ++k) social_[channel++][lane] += messages_[sent + k][lane];
      for (const float value : neighbour.geometry) social_[channel++][lane] += value;
    }
  }
}

void Pool::append(const Sight& sight, int slot, Features& out) {
  if (layers_->form.pooling != Pooling::kNone) {
    const size_t first = ranks_[static_cast<size_t>(slot)] * kSocialFeatures;
    layers_->social.append_rectified(std::span(social_).subspan(first, kSocialFeatures), out);
  }
  if (layers_->form.obstacles == Obstacles::kNone) return;
  obstacles_.assign(kGridCells, {});
  for (const size_t lane : EachLane(sight.lanes_with(slot))) {
    put_in_lane(senses_.obstacles(sight.figure(slot, lane)), lane, obstacles_);
  }
  layers_->obstacles.append_rectified(obstacles_, out);
}

}  // namespace crowdcheck::learned
