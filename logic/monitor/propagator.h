// Propagates the values observed at each new state through the gates of a circuit.
#pragma once

#include <vector>

#include "logic/monitor/circuit.h"
#include "logic/monitor/leaf_sampler.h"
#include "logic/monitor/truth_buffer.h"

namespace crowdcheck::logic {

// Every function that updates a gate throws std::length_error when the gates together outgrow kMaxBytes.
class Propagator {
 public:
  // The circuit must outlive the propagator.
  explicit Propagator(const Circuit& circuit) : circuit_(&circuit), outputs_(circuit.gates.size()) {}

  void start(const LeafSampler& sampler);

  // For each state, call advance(), and then set_input() or update() for each gate in order.
  void advance(int64_t state);
  void set_input(size_t gate, const LeafSample& sample);
  void update(size_t gate, const LeafSampler& sampler);

  [[nodiscard]] LaneTruth read(const Wire& wire, int64_t index, size_t instance) const {
    if (index < 0) return kFails;
    const LaneTruth value = wire.is_constant() ? kFails : outputs_[wire.gate].values.at(index, instance);
    return wire.negated ? negation(value) : value;
  }

 private:
  struct ChangedRange {
    StateRange indices;
    size_t instance = 0;
  };

  struct GateOutput {
    TruthBuffer values;
    TruthBuffer partial;                // The running results of a kUntil or kExists gate.
    std::vector<ChangedRange> changes;  // What has changed at the present state.
  };

  bool merge_output(GateOutput& out, int64_t index, size_t instance, LaneTruth value);
  template <typename Visit>
  void for_each_change(const CircuitGate& gate, StateRange within, Visit visit) const;

  void update_or(const CircuitGate& gate, GateOutput& out, size_t instances);
  void update_scan(const CircuitGate& gate, GateOutput& out);
  void update_until(const CircuitGate& gate, GateOutput& out);
  void update_exists(const CircuitGate& gate, GateOutput& out, const InstanceTable& inner);
  void update_broadcast(const CircuitGate& gate, GateOutput& out, const InstanceTable& own);

  const Circuit* circuit_;
  std::vector<GateOutput> outputs_;
  int64_t now_ = 0;
  size_t spare_bytes_ = kMaxBytes;
};

}  // namespace crowdcheck::logic
