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
  LstmLayers(const Weights& weights, const Form& form)
      : pooling(weights, form),
        own(weights, "own", kOwnFeatures, form.embedding()),
        cell(weights, "lstm", form.embedding() + form.surroundings(), form.hidden),
        gaussian(weights, "gaussian", form.hidden, kGaussianOutputs) {}

  PoolingLayers pooling;
  Dense own;
  LstmCell cell;
  Dense gaussian;
};

Vec2 drawn_change(std::span<const Floats> outputs, size_t lane, std::array<float, 2> normal) {
  const auto deviation = [&](size_t k) {
    return kLeastDeviation + kMostDeviation / (1 + std::exp(kDeviationShift - outputs[k][lane]));
  };
  const double correlation = kMostCorrelation * std::tanh(outputs[4][lane]);
  const double aside = correlation * normal[0] + std::sqrt(1 - correlation * correlation) * normal[1];
  return kChangeScale * Vec2{outputs[0][lane], outputs[1][lane]} + Vec2{deviation(2) * normal[0], deviation(3) * aside};
}

class LstmMind final : public Mind {
 public:
  LstmMind(const LstmLayers& layers, const Surroundings& surroundings)
      : layers_(layers), pool_(layers.pooling, surroundings) {}

  void start(const Sight& sight) override {
    memories_.assign(sight.figures[0].size(), Memory());
    past_.slots = sight.slots;
    for (int ago = kMostPaces - 1; ago > 0; --ago) {
      if (std::ranges::none_of(sight.slots, [&](int slot) { return sight.lanes_with(slot, ago) != 0; })) continue;
      for (size_t lane = 0; lane < kLanes; ++lane) {
        past_.figures[lane].resize(memories_.size());
        for (const int slot : sight.slots) {
          Figure& figure = past_.figures[lane][static_cast<size_t>(slot)] = sight.figure(slot, lane).earlier(ago);
          figure.face();
        }
      }
      read(past_);
    }
  }

  void step(const Sight& sight, Charges& charges) override {
    read(sight);
    for (const int slot : sight.slots) {
      if (!charges.has(slot)) continue;
      scratch_.clear();
      layers_.gaussian.append(memories_[static_cast<size_t>(slot)].hidden, scratch_);
      for (const size_t lane : EachLane(sight.lanes_with(slot))) {
        std::array<float, 2> normal = {};
        charges.draw(slot, lane, normal);
        const Figure& figure = sight.figure(slot, lane);
        charges.walk(slot, lane, figure.paces[0] + figure.from_own(drawn_change(scratch_, lane, normal)));
      }
    }
  }

 private:
  void read(const Sight& sight) {
    for (const int slot : sight.slots) {
      if (Memory& memory = memories_[static_cast<size_t>(slot)]; memory.hidden.empty()) {
        memory = Memory(layers_.pooling.form.hidden);
      }
    }
    pool_.gather(sight, memories_);
    for (const int slot : sight.slots) {
      scratch_.clear();
      input_.clear();
      append_own_features(sight, slot, 0, scratch_);
      layers_.own.append_rectified(scratch_, input_);
      pool_.append(sight, slot, input_);
      layers_.cell.step(input_, sight.lanes_with(slot), memories_[static_cast<size_t>(slot)], scratch_);
    }
  }

  const LstmLayers& layers_;
  Pool pool_;
  std::vector<Memory> memories_;  // The states are by slot, and each is empty until someone appears there.
  Sight past_;
  Features input_;
  Features scratch_;
};

}  // namespace

std::unique_ptr<Network> make_lstm_network(const Weights& weights, const Form& form) {
  return std::make_unique<NetworkOf<LstmLayers, LstmMind>>(weights, form);
}

}  // namespace crowdcheck::learned
