#include "logic/monitor/propagator.h"

#include <algorithm>

namespace crowdcheck::logic {
namespace {

// The block of a scan gate that contains `index`.
StateRange block_around(const CircuitGate& gate, int64_t index) {
  if (index > gate.span.last) return {index, index};
  if (gate.block_length == 0) return gate.span;
  const int64_t first = index - (index - gate.span.first) % gate.block_length;
  return {std::max(first, gate.range.first), first + gate.block_length - 1};
}

}  // namespace

void Propagator::start(const LeafSampler& sampler) {
  for (size_t k = 0; k < outputs_.size(); ++k) {
    const CircuitGate& gate = circuit_->gates[k];
    const size_t instances = sampler.instances(gate.family).size();
    outputs_[k].values.reset(gate.range, instances);
    if (gate.kind == CircuitGate::Kind::kUntil) outputs_[k].partial.reset(gate.span, instances);
    if (gate.kind == CircuitGate::Kind::kExists)
      outputs_[k].partial.reset(gate.range, sampler.instances(gate.inner_family).size());
  }
}

void Propagator::advance(int64_t state) {
  now_ = state;
  for (size_t k = 0; k < outputs_.size(); ++k) {
    const CircuitGate& gate = circuit_->gates[k];
    outputs_[k].values.advance(state - gate.lag, state - gate.retention);
    outputs_[k].partial.advance(state - gate.input_lag, state - gate.input_lag - 1);
    outputs_[k].changes.clear();
  }
}

inline bool Propagator::merge_output(GateOutput& out, int64_t index, size_t instance, LaneTruth value) {
  if (!out.values.merge(index, instance, value, spare_bytes_)) return false;
  if (!out.changes.empty() && out.changes.back().instance == instance) {
    StateRange& run = out.changes.back().indices;
    if (index >= run.first - 1 && index <= run.last + 1) {
      run = {std::min(run.first, index), std::max(run.last, index)};
      return true;
    }
  }
  out.changes.push_back({{index, index}, instance});
  return true;
}

// Calls visit(indices, instance) for the indices of `within` at which an input of the gate has changed.
template <typename Visit>
void Propagator::for_each_change(const CircuitGate& gate, StateRange within, Visit visit) const {
  for (const Wire* input : {&gate.a, &gate.b}) {
    if (input->is_constant()) continue;
    for (const auto& [indices, instance] : outputs_[input->gate].changes) {
      const StateRange affected{std::max(indices.first - input->shift, within.first),
                                std::min(indices.last - input->shift, within.last)};
      if (!affected.empty()) visit(affected, instance);
    }
  }
}

void Propagator::set_input(size_t gate, const LeafSample& sample) {
  GateOutput& out = outputs_[gate];
  out.changes.resize(sample.holds.size());
  for (size_t instance = 0; instance < sample.holds.size(); ++instance) {
    out.values.merge(now_, instance, LaneTruth::observed(sample.holds[instance], sample.undefined[instance]),
                     spare_bytes_);
    out.changes[instance] = {{now_, now_}, instance};
  }
}

void Propagator::update(size_t gate, const LeafSampler& sampler) {
  const CircuitGate& own = circuit_->gates[gate];
  GateOutput& out = outputs_[gate];
  if (own.kind == CircuitGate::Kind::kOr) update_or(own, out, sampler.instances(own.family).size());
  if (own.kind == CircuitGate::Kind::kBackwardScan || own.kind == CircuitGate::Kind::kForwardScan)
    update_scan(own, out);
  if (own.kind == CircuitGate::Kind::kUntil) update_until(own, out);
  if (own.kind == CircuitGate::Kind::kExists) update_exists(own, out, sampler.instances(own.inner_family));
  if (own.kind == CircuitGate::Kind::kBroadcast) update_broadcast(own, out, sampler.instances(own.family));
}

void Propagator::update_or(const CircuitGate& gate, GateOutput& out, size_t instances) {
  const auto recompute = [&](StateRange indices, size_t instance) {
    for (int64_t i = indices.first; i <= indices.last; ++i) {
      merge_output(out, i, instance,
                   disjunction(read(gate.a, i + gate.a.shift, instance), read(gate.b, i + gate.b.shift, instance)));
    }
  };
  if (now_ == 0) {  // Constants, and values before state 0, never show up as changes.
    const int64_t last = gate.a.is_constant() ? gate.range.last : -std::max(gate.a.shift, gate.b.shift) - 1;
    for (size_t k = 0; k < instances; ++k) recompute({gate.range.first, std::min(last, gate.range.last)}, k);
  }
  for_each_change(gate, out.values.open_range(), recompute);
}

void Propagator::update_scan(const CircuitGate& gate, GateOutput& out) {
  const int64_t direction = gate.kind == CircuitGate::Kind::kForwardScan ? 1 : -1;
  for_each_change(gate, out.values.open_range(), [&](StateRange indices, size_t instance) {
    StateRange block;
    for (int64_t i = direction > 0 ? indices.first : indices.last; out.values.open_range().contains(i);
         i += direction) {
      if (!block.contains(i)) block = block_around(gate, i);
      const LaneTruth carried = block.contains(i - direction) ? out.values.at(i - direction, instance) : kFails;
      const LaneTruth value = disjunction(read(gate.b, i, instance), conjunction(read(gate.a, i, instance), carried));
      if (!merge_output(out, i, instance, value) && !indices.contains(i + direction)) break;
    }
  });
}

// f U g holds once g does after an unbroken sequence of f. It fails once an unbroken sequence of "not g" reaches a
// state without f, or the end of the span. `partial` tracks the first kind of sequence in its "holds" bits, and the
// second in its "fails" bits.
void Propagator::update_until(const CircuitGate& gate, GateOutput& out) {
  constexpr uint64_t kHolding = LaneTruth::kHoldsBits;
  // If f is the constant true, its sequence would reach the end of the span at once, so it is not stored.
  const uint64_t given = gate.a.is_constant() && gate.a.negated ? kHolding : 0;
  for_each_change(gate, out.partial.open_range(), [&](StateRange indices, size_t instance) {
    uint64_t sequences =
        indices.first == gate.span.first ? ~uint64_t{0} : out.partial.at(indices.first - 1, instance).bits;
    LaneTruth verdict;
    for (int64_t i = indices.first; i <= gate.span.last; ++i) {
      const uint64_t f = i == gate.span.last ? kFails.bits : read(gate.a, i, instance).bits;
      const uint64_t g = read(gate.b, i, instance).bits;
      verdict.bits |= (sequences | given) & g & kHolding;
      sequences &= (f & kHolding & ~given) | (g & ~kHolding);
      verdict.bits |= sequences & f & ~kHolding;
      if (!out.partial.merge(i, instance, {sequences}, spare_bytes_) && i >= indices.last) break;
    }
    merge_output(out, gate.range.first, instance, verdict);
  });
}

// One member is enough for `exists` to hold, but it fails only if all do. So `partial` records, for each instance,
// whether all instances up to it fail.
void Propagator::update_exists(const CircuitGate& gate, GateOutput& out, const InstanceTable& inner) {
  for (size_t parent = 0; now_ == 0 && parent + 1 < inner.first_of_parent.size(); ++parent) {
    if (inner.first_of_parent[parent] != inner.first_of_parent[parent + 1]) continue;
    for (int64_t i = gate.range.first; i <= gate.range.last; ++i) merge_output(out, i, parent, kFails);
  }
  for_each_change(gate, out.values.open_range(), [&](StateRange indices, size_t instance) {
    const size_t parent = inner.parent[instance];
    for (int64_t i = indices.first; i <= indices.last; ++i) {
      const auto witness = [&](size_t k) { return conjunction(read(gate.a, i, k), read(gate.b, i, k)).bits; };
      LaneTruth verdict{witness(instance) & LaneTruth::kHoldsBits};
      LaneTruth run = instance == inner.first_of_parent[parent] ? kFails : out.partial.at(i, instance - 1);
      for (size_t k = instance; k < inner.first_of_parent[parent + 1]; ++k) {
        run.bits &= witness(k);
        if (!out.partial.merge(i, k, run, spare_bytes_)) break;
        if (k + 1 == inner.first_of_parent[parent + 1]) verdict.bits |= run.bits;
      }
      merge_output(out, i, parent, verdict);
    }
  });
}

void Propagator::update_broadcast(const CircuitGate& gate, GateOutput& out, const InstanceTable& own) {
  for_each_change(gate, out.values.open_range(), [&](StateRange indices, size_t parent) {
    for (size_t instance = own.first_of_parent[parent]; instance < own.first_of_parent[parent + 1]; ++instance) {
      for (int64_t i = indices.first; i <= indices.last; ++i) merge_output(out, i, instance, read(gate.a, i, parent));
    }
  });
}

}  // namespace crowdcheck::logic
