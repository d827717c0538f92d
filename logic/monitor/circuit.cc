#include "logic/monitor/circuit.h"

#include <algorithm>

namespace crowdcheck::logic {
namespace {

constexpr Wire kFalseWire{};
constexpr Wire kTrueWire{Wire::kConstant, true};

// The family that a gate belongs to, and the range of states for which its value is needed.
struct GateDomain {
  size_t family = 0;
  StateRange range;

  // The domain of all states that lie at one of `offsets` from a state of this one.
  [[nodiscard]] GateDomain offset_by(StateRange offsets) const {
    if (offsets.empty() || range.empty()) return {family, {}};
    return {family, {std::max<int64_t>(0, range.first + offsets.first), range.last + offsets.last}};
  }
  [[nodiscard]] bool is_single_state() const { return range.first == range.last; }
};

class CircuitBuilder {
 public:
  CircuitBuilder(const Formula& formula, const StateTiming& timing) : formula_(formula), timing_(timing) {}

  Circuit build() && {
    for (const FormulaPart& part : formula_.parts()) require_bound_or_duration(*part.node);
    circuit_.output = compile(formula_.root(), {0, 0});
    return std::move(circuit_);
  }

 private:
  void require_bound_or_duration(const FormulaNode& node) const {
    if (is_temporal(node.op) && !is_past_operator(node.op) && !node.window.bounded && !timing_.duration_seconds) {
      throw Error(node.where,
                  "this operator has no bound and the scene has no 'duration'; give one of them, as in 'F<=10'");
    }
  }

  static CircuitGate make_gate(CircuitGate::Kind kind, const GateDomain& domain, Wire a = kFalseWire,
                               Wire b = kFalseWire) {
    CircuitGate gate;
    gate.kind = kind;
    gate.family = domain.family;
    gate.range = domain.range;
    gate.a = a;
    gate.b = b;
    return gate;
  }

  // `look_ahead` is how far beyond an index the gate reads its inputs, apart from their shifts.
  Wire add_gate(CircuitGate gate, int64_t look_ahead = 0) {
    for (const Wire& input : {gate.a, gate.b}) {
      if (!input.is_constant()) gate.input_lag = std::max(gate.input_lag, circuit_.gates[input.gate].lag + input.shift);
    }
    gate.lag = std::max<int64_t>(0, gate.input_lag + look_ahead);
    gate.retention = gate.lag + 1;  // A scan reads the neighbouring index.
    const int64_t read_lag = gate.kind == CircuitGate::Kind::kUntil ? gate.input_lag : gate.lag;
    for (const Wire& input : {gate.a, gate.b}) {
      if (input.is_constant()) continue;
      int64_t& retention = circuit_.gates[input.gate].retention;
      retention = std::max(retention, read_lag - input.shift);
    }
    circuit_.gates.push_back(gate);
    return {circuit_.gates.size() - 1};
  }

  Wire or_gate(const GateDomain& domain, Wire a, Wire b) {
    if (a.is_constant()) return a.negated ? a : b;
    if (b.is_constant()) return b.negated ? b : a;
    return add_gate(make_gate(CircuitGate::Kind::kOr, domain, a, b));
  }
  Wire and_gate(const GateDomain& domain, Wire a, Wire b) { return !or_gate(domain, !a, !b); }

  Wire shifted(const GateDomain& domain, Wire input, int64_t shift) {
    if (domain.range.last + shift < 0) return kFalseWire;
    if (shift == 0 || (input.is_constant() && (!input.negated || domain.range.first + shift >= 0))) return input;
    input.shift = shift;
    return add_gate(make_gate(CircuitGate::Kind::kOr, domain, input, {Wire::kConstant, false, shift}));
  }

  // Builds f U g or f since g, bounded only by the ends of the domain and of the blocks.
  Wire scan_gate(CircuitGate::Kind kind, const GateDomain& domain, Wire f, Wire g, StateRange span, int64_t block,
                 int64_t look_ahead) {
    if (g.is_constant() || (f.is_constant() && !f.negated)) return g;
    CircuitGate gate = make_gate(kind, domain, f, g);
    gate.span = span;
    gate.block_length = block;
    return add_gate(gate, look_ahead);
  }

  Wire single_until(const GateDomain& domain, Wire f, Wire g, StateRange span) {
    if (g.is_constant()) return g;
    CircuitGate gate = make_gate(CircuitGate::Kind::kUntil, domain, f, g);
    gate.span = span;
    return add_gate(gate, span.last - domain.range.first);
  }

  // Builds the gates for "`input` holds at some state whose offset from this one lies in `offsets`".
  Wire holds_within(const GateDomain& domain, Wire input, StateRange offsets) {
    const GateDomain read = domain.offset_by(offsets);
    if (read.range.empty()) return kFalseWire;
    if (input.is_constant() || offsets.first == offsets.last) return shifted(domain, input, offsets.last);
    if (domain.is_single_state()) return single_until(domain, kTrueWire, input, read.range);
    if (domain.range.last + offsets.first <= 0) {  // Every window starts at state 0.
      return shifted(domain, scan_gate(CircuitGate::Kind::kForwardScan, read, kTrueWire, input, read.range, 0, 0),
                     offsets.last);
    }
    const int64_t width = offsets.last - offsets.first + 1;
    const int64_t origin = read.range.first;
    const int64_t last_block = (domain.range.last + offsets.first - origin) / width;
    const GateDomain starts{domain.family, {origin, origin + (last_block + 1) * width - 1}};
    // A first window that is a whole block needs no prefix, so a huge window is not filled in ahead of time.
    const GateDomain ends{domain.family,
                          {domain.range.first + offsets.first < 0 ? 0 : origin + width - 1, read.range.last}};
    Wire suffix = scan_gate(CircuitGate::Kind::kBackwardScan, starts, kTrueWire, input, read.range, width, width - 1);
    Wire prefix = scan_gate(CircuitGate::Kind::kForwardScan, ends, kTrueWire, input, read.range, width, 0);
    suffix.shift = offsets.first;
    prefix.shift = offsets.last;
    return or_gate(domain, suffix, prefix);
  }

  Wire until(const GateDomain& domain, Wire f, Wire g, StateRange steps) {
    if (steps.empty()) return kFalseWire;
    const GateDomain later = domain.offset_by({steps.first, steps.first});
    const GateDomain read = domain.offset_by(steps);
    const int64_t width = steps.last - steps.first;
    Wire rest = g;
    if (width > 0 && domain.is_single_state()) {
      rest = single_until(later, f, g, read.range);
    } else if (width > 0) {
      const Wire unbounded = scan_gate(CircuitGate::Kind::kBackwardScan, read, f, g, read.range, 0, width);
      rest = and_gate(later, unbounded, holds_within(later, g, {0, width}));
    }
    rest = shifted(domain, rest, steps.first);
    return and_gate(domain, !holds_within(domain, !f, {0, steps.first - 1}), rest);
  }

  Wire since(const GateDomain& domain, Wire f, Wire g, StateRange steps) {
    const GateDomain read = domain.offset_by({-steps.last, -steps.first});
    if (read.range.empty()) return kFalseWire;
    const GateDomain earlier = domain.offset_by({-steps.first, -steps.first});
    Wire rest = g;
    if (steps.last > steps.first) rest = scan_gate(CircuitGate::Kind::kForwardScan, read, f, g, read.range, 0, 0);
    if (steps.last > steps.first && steps.last < domain.range.last) {
      rest = and_gate(earlier, rest, holds_within(earlier, g, {steps.first - steps.last, 0}));
    }
    rest = shifted(domain, rest, -steps.first);
    return and_gate(domain, !holds_within(domain, !f, {1 - steps.first, 0}), rest);
  }

  // Compiles an unbounded F, U or W. Its window ends at the duration, but always includes the state itself.
  Wire compile_unbounded_future(const FormulaPart& part, const GateDomain& domain) {
    const int64_t end =
        std::max(domain.range.first, steps_between(0, timing_.duration_seconds.value_or(0), timing_.step_seconds).last);
    if (domain.is_single_state()) return compile_future(part, domain, {0, end - domain.range.first});
    const Op op = part.node->op;
    const GateDomain read{domain.family, {domain.range.first, std::max(end, domain.range.last)}};
    const StateRange before{read.range.first, op == Op::kUntil ? end - 1 : read.range.last};
    const Wire f = op == Op::kEventually ? kTrueWire : compile(part.operands[0], before);
    const Wire g = compile(part.operands.back(), read.range);
    const auto to_end = [&](Wire a, Wire b) {
      return scan_gate(CircuitGate::Kind::kBackwardScan, read, a, b, {read.range.first, end}, 0,
                       end - read.range.first);
    };
    const Wire strong = to_end(f, g);
    return op == Op::kWeakUntil ? or_gate(domain, strong, !to_end(kTrueWire, !f)) : strong;
  }

  Wire compile_future(const FormulaPart& part, const GateDomain& domain, StateRange steps) {
    const Op op = part.node->op;
    if (op == Op::kNext) steps.last = steps.first;
    const Wire g = compile(part.operands.back(), domain.offset_by(steps).range);
    if (op == Op::kNext || op == Op::kEventually) return holds_within(domain, g, steps);
    const Wire f =
        compile(part.operands[0], domain.offset_by({0, op == Op::kUntil ? steps.last - 1 : steps.last}).range);
    const Wire strong = until(domain, f, g, steps);
    return op == Op::kUntil ? strong : or_gate(domain, strong, !holds_within(domain, !f, {0, steps.last}));
  }

  Wire compile_past(const FormulaPart& part, const GateDomain& domain, StateRange steps) {
    const StateRange offsets{-steps.last, -steps.first};
    const Wire g = compile(part.operands.back(), domain.offset_by(offsets).range);
    if (part.node->op == Op::kOnce) return holds_within(domain, g, offsets);
    return since(domain, compile(part.operands[0], domain.offset_by({1 - steps.last, 0}).range), g, steps);
  }

  Wire compile_temporal(const FormulaPart& part, const GateDomain& domain) {
    const TemporalBounds& window = part.node->window;
    const StateRange steps = steps_between(window.from, window.to, window.in_steps ? 1 : timing_.step_seconds);
    if (is_past_operator(part.node->op))
      return compile_past(part, domain, window.bounded ? steps : StateRange{0, domain.range.last + 1});
    return window.bounded ? compile_future(part, domain, steps) : compile_unbounded_future(part, domain);
  }

  Wire input(const FormulaPart& part, const GateDomain& domain) {
    if (part.node->value_if_unobserved.truth.known() != 0)
      return part.node->value_if_unobserved.truth == kHolds ? kTrueWire : kFalseWire;
    circuit_.last_state = std::max(circuit_.last_state, domain.range.last);
    CircuitGate gate = make_gate(CircuitGate::Kind::kInput, domain);
    gate.part = &part;
    return add_gate(gate);
  }

  Wire compile_quantifier(const FormulaPart& part, const GateDomain& domain) {
    const Wire body = compile(part.operands[1], domain.range);
    if (body.is_constant() && !body.negated) return body;
    CircuitGate gate = make_gate(CircuitGate::Kind::kExists, domain, compile(part.operands[0], domain.range), body);
    gate.inner_family = formula_.parts()[part.operands[0]].family;
    return add_gate(gate);
  }

  Wire compile(size_t index, StateRange range) {
    if (range.empty()) return kFalseWire;
    const FormulaPart& part = formula_.parts()[index];
    const GateDomain domain{part.family, range};
    if (part.operands.empty()) return input(part, domain);
    if (part.kind == FormulaPart::Kind::kShared) {
      const Wire shared = compile(part.operands[0], range);
      return shared.is_constant() ? shared : add_gate(make_gate(CircuitGate::Kind::kBroadcast, domain, shared));
    }
    if (is_temporal(part.node->op)) return compile_temporal(part, domain);
    if (part.node->op == Op::kExists) return compile_quantifier(part, domain);
    if (part.node->op == Op::kNot) return !compile(part.operands[0], range);
    Wire any = kFalseWire;
    for (const size_t operand : part.operands) any = or_gate(domain, any, compile(operand, range));
    return any;
  }

  const Formula& formula_;
  const StateTiming& timing_;
  Circuit circuit_;
};

}  // namespace

Circuit build_circuit(const Formula& formula, const StateTiming& timing) {
  return CircuitBuilder(formula, timing).build();
}

}  // namespace crowdcheck::logic
