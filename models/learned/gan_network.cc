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
  GanLayers(const Weights& weights, const Form& form)
      : pooling(weights, form),
        own(weights, "own", kOwnFeatures, form.embedding()),
        encoder(weights, "encoder", form.embedding(), form.hidden),
        mix(weights, "mix", form.hidden + form.surroundings(), 2 * form.hidden),
        context(weights, "context", 2 * form.hidden, form.hidden - form.latent()),
        pace(weights, "pace", 2, form.embedding()),
        decoder(weights, "decoder", form.embedding() + (form.attention ? form.hidden : 0), form.hidden),
        change(weights, "change", form.hidden, 2) {
    if (form.attention) align = Dense(weights, "align", form.embedding() + form.hidden, kMostPaces);
  }

  PoolingLayers pooling;
  Dense own;
  LstmCell encoder;
  Dense mix;
  Dense context;
  Dense pace;
  LstmCell decoder;
  Dense change;
  Dense align;
};

class GanMind final : public Mind {
 public:
  GanMind(const GanLayers& layers, const Surroundings& surroundings)
      : layers_(layers), form_(layers.pooling.form), pool_(layers.pooling, surroundings) {}

  void start(const Sight& sight) override {
    plans_.assign(sight.figures[0].size(), {});
    encoded_.resize(plans_.size());
    outputs_.resize(plans_.size());
  }

  void step(const Sight& sight, Charges& charges) override {
    bool is_encoded = false;
    for (const int slot : sight.slots) {
      if (!charges.has(slot)) continue;
      Plan& plan = plans_[static_cast<size_t>(slot)];
      const LaneMask present = sight.lanes_with(slot);
      LaneMask due = 0;
      for (const size_t lane : EachLane(present)) due |= plan.left[lane] == 0 ? lane_bit(lane) : 0;
      if (due != 0 && !std::exchange(is_encoded, true)) encode(sight);
      if (due != 0) decode(sight, charges, slot, due);
      for (const size_t lane : EachLane(present)) {
        charges.walk(slot, lane, plan.paces[kPlanPaces - plan.left[lane]--].get(lane));
      }
    }
  }

 private:
  struct Plan {
    std::array<Floats2, kPlanPaces> paces = {};
    Words left = {};
  };

  void encode(const Sight& sight) {
    for (const int slot : sight.slots) {
      Memory& memory = encoded_[static_cast<size_t>(slot)] = Memory(form_.hidden);
      Features& outputs = outputs_[static_cast<size_t>(slot)];
      outputs.clear();
      for (int ago = kMostPaces - 1; ago >= 0; --ago) {
        scratch_.clear();
        input_.clear();
        append_own_features(sight, slot, ago, scratch_);
        layers_.own.append_rectified(scratch_, input_);
        layers_.encoder.step(input_, sight.lanes_with(slot, ago), memory, scratch_);
        outputs.insert(outputs.end(), memory.hidden.begin(), memory.hidden.end());
      }
    }
    pool_.gather(sight, encoded_);
  }

  Memory first_state(const Sight& sight, const Charges& charges, int slot, LaneMask lanes) {
    input_ = encoded_[static_cast<size_t>(slot)].hidden;
    pool_.append(sight, slot, input_);
    scratch_.clear();
    layers_.mix.append_rectified(input_, scratch_);
    Memory memory(form_.hidden);
    memory.hidden.clear();
    layers_.context.append_squashed(scratch_, memory.hidden);
    const size_t first = memory.hidden.size();
    memory.hidden.resize(memory.cell.size());
    std::vector<float> noise(memory.hidden.size() - first);
    for (const size_t lane : EachLane(lanes)) {
      charges.draw(slot, lane, noise);
      for (size_t k = 0; k < noise.size(); ++k) memory.hidden[first + k][lane] = noise[k];
    }
    return memory;
  }

  // Appends the attended encoder outputs to `input_`, which holds the embedded pace.
  void attend(const Sight& sight, int slot, const Memory& memory) {
    scratch_ = input_;
    scratch_.insert(scratch_.end(), memory.hidden.begin(), memory.hidden.end());
    scores_.clear();
    layers_.align.append(scratch_, scores_);
    for (int ago = 1; ago < kMostPaces; ++ago) {
      for (const size_t lane : EachLane(static_cast<LaneMask>(~sight.lanes_with(slot, ago)))) {
        scores_[static_cast<size_t>(kMostPaces - 1 - ago)][lane] = kUnseenScore;
      }
    }
    append_attended(scores_, outputs_[static_cast<size_t>(slot)], input_);
  }

  void decode(const Sight& sight, const Charges& charges, int slot, LaneMask lanes) {
    Plan& plan = plans_[static_cast<size_t>(slot)];
    Memory memory = first_state(sight, charges, slot, lanes);
    Features last;
    append_own_features(sight, slot, 0, last);
    std::array<Floats, 2> pace = {last[0], last[1]};
    for (Floats2& planned : plan.paces) {
      input_.clear();
      layers_.pace.append_rectified(pace, input_);
      if (form_.attention) attend(sight, slot, memory);
      layers_.decoder.step(input_, kAllLanes, memory, scratch_);
      scratch_.clear();
      layers_.change.append(memory.hidden, scratch_);
      for (const size_t lane : EachLane(lanes)) {
        for (size_t k = 0; k < pace.size(); ++k) pace[k][lane] = last[k][lane] + scratch_[k][lane];
        planned.set(lane, sight.figure(slot, lane).from_own({pace[0][lane], pace[1][lane]}));
        plan.left[lane] = kPlanPaces;
      }
    }
  }

  const GanLayers& layers_;
  Form form_;
  Pool pool_;
  std::vector<Plan> plans_;  // These three are by slot.
  std::vector<Memory> encoded_;
  std::vector<Features> outputs_;  // The encoder's outputs, the oldest first.
  Features input_;
  Features scratch_;
  Features scores_;
};

}  // namespace

std::unique_ptr<Network> make_gan_network(const Weights& weights, const Form& form) {
  return std::make_unique<NetworkOf<GanLayers, GanMind>>(weights, form);
}

}  // namespace crowdcheck::learned
