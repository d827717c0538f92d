// The interface of a trained network that moves people, one pace at a time, in kLanes runs at once.
#pragma once

#include <memory>

#include "base/lanes.h"
#include "models/learned/local_grid.h"

namespace crowdcheck::learned {

// The people of a batch at one time, as a network observes them.
struct BatchObservation {
  std::span<const int> slots;                          // The slots that are present in some lane, ascending.
  std::array<std::vector<AgentState>, kLanes> agents;  // By lane and slot.

  [[nodiscard]] const AgentState& agent(int slot, size_t lane) const { return agents[lane][static_cast<size_t>(slot)]; }

  // Returns the lanes in which a person has been present for more than `ago` paces.
  [[nodiscard]] LaneMask lanes_with_history(int slot, int ago = 0) const {
    LaneMask lanes = 0;
    for (size_t lane = 0; lane < kLanes; ++lane) lanes |= agent(slot, lane).pace_count > ago ? lane_bit(lane) : 0;
    return lanes;
  }
};

// The people whom a network moves. It observes all the others too.
class ControlledAgents {
 public:
  virtual ~ControlledAgents() = default;

  [[nodiscard]] virtual bool contains(int slot) const = 0;

  // Fills `normals` with standard normal numbers, which are new at each pace.
  virtual void draw_normals(int slot, size_t lane, std::span<float> normals) const = 0;

  // Sets a person's velocity until the next pace.
  virtual void set_velocity(int slot, size_t lane, Vec2 pace) = 0;
};

// What a network remembers of the people of one batch.
class RecurrentState {
 public:
  virtual ~RecurrentState() = default;

  // Resets the state. The people may already have a history of several paces.
  virtual void start(const BatchObservation& observation) = 0;

  // Moves the controlled people. It is called at the time of start(), and at each pace after it.
  virtual void step(const BatchObservation& observation, ControlledAgents& controlled) = 0;
};

// A network is immutable, and shared by all threads. It and the obstacles must outlive its recurrent states.
class Network {
 public:
  virtual ~Network() = default;
  [[nodiscard]] virtual std::unique_ptr<RecurrentState> make_recurrent_state(
      const ObstacleGeometry& surroundings) const = 0;
};

// A Network that holds `Layers`, and makes recurrent states that refer to them.
template <typename Layers, typename ItsState>
class NetworkWithLayers final : public Network {
 public:
  NetworkWithLayers(const Weights& weights, const Architecture& architecture) : layers_(weights, architecture) {}

  [[nodiscard]] std::unique_ptr<RecurrentState> make_recurrent_state(
      const ObstacleGeometry& surroundings) const override {
    return std::make_unique<ItsState>(layers_, surroundings);
  }

 private:
  Layers layers_;
};

// The weights must outlive the network. Both functions throw Error if a tensor does not fit the architecture.
std::unique_ptr<Network> make_lstm_network(const Weights& weights, const Architecture& architecture);
std::unique_ptr<Network> make_gan_network(const Weights& weights, const Architecture& architecture);

// The lstm's five outputs make a bivariate Gaussian of the next pace. With n standard normal, that pace is
//   last pace + kChangeScale (o0, o1) + (s0 n0, s1 (r n0 + sqrt(1 - r^2) n1)),
//   sk = kMinDeviation + kMaxDeviation logistic(o(k + 2) - kDeviationShift),  r = kMaxCorrelation tanh(o4).
inline constexpr int kGaussianOutputs = 5;
inline constexpr double kChangeScale = 0.5;
inline constexpr double kMinDeviation = 0.02;
inline constexpr double kMaxDeviation = 1;
inline constexpr double kDeviationShift = 2;
inline constexpr double kMaxCorrelation = 0.9;

// The gan draws this many paces at once. Its attention gives kMaskedScore to the paces from before a person appeared.
inline constexpr int kPlanPaces = 12;
inline constexpr float kMaskedScore = -1e4F;

}  // namespace crowdcheck::learned
