// Propagates the values observed at each new state through the gates of a circuit.
#pragma once

#include <vector>

#include "logic/circuit.h"
#include "logic/sampler.h"
#include "logic/stream.h"

namespace crowdcheck::logic {

// Every function that updates a gate throws std::length_error when the gates together outgrow kMaxBytes.
class Propagator {
 public:
  // The circuit must outlive the propagator.
  explicit Propagator(const Circuit& circuit) : circuit_(&circuit), outputs_(circuit.gates.size()) {}

  void start(const Sampler& sampler);

  // For each state, call advance(), and then set_input() or update() for each gate in order.
  void advance(int64_t state);
  void feed(size_t gate, const Sample& sample);
  void update(size_t gate, const Sampler& sampler);

  [[nodiscard]] Truth read(const Wire& wire, int64_t index, size_t instance) const {
    if (index < 0) return kFails;
    const Truth value = wire.constant() ? kFails : outputs_[wire.gate].values.at(index, instance);
    return wire.negated ? negation(value) : value;
  }

 private:
  struct Change {
    Range indices;
    size_t instance = 0;
  };

  struct Output {
    Stream values;
    Stream partial;               // The running results of a kUntil or kExists gate.
    std::vector<Change> changes;  // What has changed at the present state.
  };

  bool learn(Output& out, int64_t index, size_t instance, Truth value);
  template <typename Visit>
  void for_each_change(const Gate& gate, Range within, Visit visit) const;

  void update_either(const Gate& gate, Output& out, size_t instances);
  void update_recurrence(const Gate& gate, Output& out);
  void update_until(const Gate& gate, Output& out);
  void update_gather(const Gate& gate, Output& out, const Instances& inner);
  void update_spread(const Gate& gate, Output& out, const Instances& own);

  const Circuit* circuit_;
  std::vector<Output> outputs_;
  int64_t now_ = 0;
  size_t spare_bytes_ = kMaxBytes;
};

}  // namespace crowdcheck::logic
