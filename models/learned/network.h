// A trained network that says how people walk on, one pace at a time, in kLanes runs at once.
#pragma once

#include <memory>

#include "base/lanes.h"
#include "models/learned/senses.h"

namespace crowdcheck::learned {

// The people of a batch at one moment.
struct Sight {
  std::span<const int> slots;                       // Those present in some lane, ascending.
  std::array<std::vector<Figure>, kLanes> figures;  // By lane and slot.

  [[nodiscard]] const Figure& figure(int slot, size_t lane) const { return figures[lane][static_cast<size_t>(slot)]; }

  // Where someone has been there for more than so many paces.
  [[nodiscard]] LaneMask lanes_with(int slot, int ago = 0) const {
    LaneMask lanes = 0;
    for (size_t lane = 0; lane < kLanes; ++lane) lanes |= figure(slot, lane).known > ago ? lane_bit(lane) : 0;
    return lanes;
  }
};

// The people whom a network drives. It watches all the others too.
class Charges {
 public:
  virtual ~Charges() = default;

  [[nodiscard]] virtual bool has(int slot) const = 0;

  // Standard normal numbers, fresh at each moment.
  virtual void draw(int slot, size_t lane, std::span<float> normals) const = 0;

  // Their velocity until the next moment.
  virtual void walk(int slot, size_t lane, Vec2 pace) = 0;
};

// What a network remembers of the people of one batch.
class Mind {
 public:
  virtual ~Mind() = default;

  // Forgets all. The people may come with a past of several paces.
  virtual void start(const Sight& sight) = 0;

  // At the moment of start(), and at each pace after it.
  virtual void step(const Sight& sight, Charges& charges) = 0;
};

// Immutable, and used by all threads. It outlives its minds, and so do the surroundings.
class Network {
 public:
  virtual ~Network() = default;
  [[nodiscard]] virtual std::unique_ptr<Mind> make_mind(const Surroundings& surroundings) const = 0;
};

template <typename Layers, typename ItsMind>
class NetworkOf final : public Network {
 public:
  NetworkOf(const Weights& weights, const Form& form) : layers_(weights, form) {}

  [[nodiscard]] std::unique_ptr<Mind> make_mind(const Surroundings& surroundings) const override {
    return std::make_unique<ItsMind>(layers_, surroundings);
  }

 private:
  Layers layers_;
};

// The weights outlive the network. Both throw Error if a tensor does not fit the form.
std::unique_ptr<Network> make_lstm_network(const Weights& weights, const Form& form);
std::unique_ptr<Network> make_gan_network(const Weights& weights, const Form& form);

// The lstm's five outputs make a bivariate Gaussian of the next pace. With n standard normal, that pace is
//   last pace + kChangeScale (o0, o1) + (s0 n0, s1 (r n0 + sqrt(1 - r^2) n1)),
//   sk = kLeastDeviation + kMostDeviation logistic(o(k + 2) - kDeviationShift),  r = kMostCorrelation tanh(o4).
inline constexpr int kGaussianOutputs = 5;
inline constexpr double kChangeScale = 0.5;
inline constexpr double kLeastDeviation = 0.02;
inline constexpr double kMostDeviation = 1;
inline constexpr double kDeviationShift = 2;
inline constexpr double kMostCorrelation = 0.9;

// The gan draws so many paces at once. Its attention gives this score to what someone is too new to have.
inline constexpr int kPlanPaces = 12;
inline constexpr float kUnseenScore = -1e4F;

}  // namespace crowdcheck::learned
