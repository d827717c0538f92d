#include "logic/circuit.h"

#include <algorithm>

namespace crowdcheck::logic {
namespace {

constexpr Wire kNever{};
constexpr Wire kEver{Wire::kConstant, true};

// The family that a gate belongs to, and the range of states for which its value is needed.
struct Site {
  size_t family = 0;
  Range range;

  // The domain of all states that lie at one of `offsets` from a state of this one.
  [[nodiscard]] Site moved(Range offsets) const {
    if (offsets.empty() || range.empty()) return {family, {}};
    return {family, {std::max<int64_t>(0, range.first + offsets.first), range.last + offsets.last}};
  }
  [[nodiscard]] bool single() const { return range.first == range.last; }
};

class CircuitBuilder {
 public:
  CircuitBuilder(const Formula& formula, const Timing& timing) : formula_(formula), timing_(timing) {}

  Circuit build() && {
    for (const Part& part : formula_.parts()) require_end(*part.node);
    circuit_.output = compile(formula_.root(), {0, 0});
    return std::move(circuit_);
  }

 private:
  void require_end(const Node& node) const {
    if (is_temporal(node.op) && !looks_back(node.op) && !node.window.bounded && !timing_.duration) {
      throw Error(node.where,
                  "this operator has no bound and the scene has no 'duration'; give one of them, as in 'F<=10'");
    }
  }

  static Gate make(Gate::Kind kind, const Site& site, Wire a = kNever, Wire b = kNever) {
    Gate gate;
    gate.kind = kind;
    gate.family = site.family;
    gate.range = site.range;
    gate.a = a;
    gate.b = b;
    return gate;
  }

  // `look_ahead` is how far beyond an index the gate reads its inputs, apart from their shifts.
  Wire add(Gate gate, int64_t look_ahead = 0) {
    for (const Wire& input : {gate.a, gate.b}) {
      if (!input.constant()) gate.input_lag = std::max(gate.input_lag, circuit_.gates[input.gate].lag + input.shift);
    }
    gate.lag = std::max<int64_t>(0, gate.input_lag + look_ahead);
    gate.keep = gate.lag + 1;  // A scan reads the neighbouring index.
    const int64_t reading = gate.kind == Gate::Kind::kUntil ? gate.input_lag : gate.lag;
    for (const Wire& input : {gate.a, gate.b}) {
      if (input.constant()) continue;
      int64_t& keep = circuit_.gates[input.gate].keep;
      keep = std::max(keep, reading - input.shift);
    }
    circuit_.gates.push_back(gate);
    return {circuit_.gates.size() - 1};
  }

  Wire either(const Site& site, Wire a, Wire b) {
    if (a.constant()) return a.negated ? a : b;
    if (b.constant()) return b.negated ? b : a;
    return add(make(Gate::Kind::kEither, site, a, b));
  }
  Wire both(const Site& site, Wire a, Wire b) { return !either(site, !a, !b); }

  Wire shifted(const Site& site, Wire input, int64_t shift) {
    if (site.range.last + shift < 0) return kNever;
    if (shift == 0 || (input.constant() && (!input.negated || site.range.first + shift >= 0))) return input;
    input.shift = shift;
    return add(make(Gate::Kind::kEither, site, input, {Wire::kConstant, false, shift}));
  }

  // Builds f U g or f since g, bounded only by the ends of the domain and of the blocks.
  Wire recurrence(Gate::Kind kind, const Site& site, Wire f, Wire g, Range span, int64_t block, int64_t look_ahead) {
    if (g.constant() || (f.constant() && !f.negated)) return g;
    Gate gate = make(kind, site, f, g);
    gate.span = span;
    gate.block = block;
    return add(gate, look_ahead);
  }

  Wire single_until(const Site& site, Wire f, Wire g, Range span) {
    if (g.constant()) return g;
    Gate gate = make(Gate::Kind::kUntil, site, f, g);
    gate.span = span;
    return add(gate, span.last - site.range.first);
  }

  // Builds the gates for "`input` holds at some state whose offset from this one lies in `offsets`".
  Wire some(const Site& site, Wire input, Range offsets) {
    const Site read = site.moved(offsets);
    if (read.range.empty()) return kNever;
    if (input.constant() || offsets.first == offsets.last) return shifted(site, input, offsets.last);
    if (site.single()) return single_until(site, kEver, input, read.range);
    if (site.range.last + offsets.first <= 0) {  // Every window starts at state 0.
      return shifted(site, recurrence(Gate::Kind::kForward, read, kEver, input, read.range, 0, 0), offsets.last);
    }
    const int64_t width = offsets.last - offsets.first + 1;
    const int64_t origin = read.range.first;
    const int64_t last_block = (site.range.last + offsets.first - origin) / width;
    const Site starts{site.family, {origin, origin + (last_block + 1) * width - 1}};
    // A first window that is a whole block needs no prefix, so a huge window is not filled in ahead of time.
    const Site ends{site.family, {site.range.first + offsets.first < 0 ? 0 : origin + width - 1, read.range.last}};
    Wire suffix = recurrence(Gate::Kind::kBackward, starts, kEver, input, read.range, width, width - 1);
    Wire prefix = recurrence(Gate::Kind::kForward, ends, kEver, input, read.range, width, 0);
    suffix.shift = offsets.first;
    prefix.shift = offsets.last;
    return either(site, suffix, prefix);
  }

  Wire until(const Site& site, Wire f, Wire g, Range steps) {
    if (steps.empty()) return kNever;
    const Site later = site.moved({steps.first, steps.first});
    const Site read = site.moved(steps);
    const int64_t width = steps.last - steps.first;
    Wire rest = g;
    if (width > 0 && site.single()) {
      rest = single_until(later, f, g, read.range);
    } else if (width > 0) {
      const Wire unbounded = recurrence(Gate::Kind::kBackward, read, f, g, read.range, 0, width);
      rest = both(later, unbounded, some(later, g, {0, width}));
    }
    rest = shifted(site, rest, steps.first);
    return both(site, !some(site, !f, {0, steps.first - 1}), rest);
  }

  Wire since(const Site& site, Wire f, Wire g, Range steps) {
    const Site read = site.moved({-steps.last, -steps.first});
    if (read.range.empty()) return kNever;
    const Site earlier = site.moved({-steps.first, -steps.first});
    Wire rest = g;
    if (steps.last > steps.first) rest = recurrence(Gate::Kind::kForward, read, f, g, read.range, 0, 0);
    if (steps.last > steps.first && steps.last < site.range.last) {
      rest = both(earlier, rest, some(earlier, g, {steps.first - steps.last, 0}));
    }
    rest = shifted(site, rest, -steps.first);
    return both(site, !some(site, !f, {1 - steps.first, 0}), rest);
  }

  // Compiles an unbounded F, U or W. Its window ends at the duration, but always includes the state itself.
  Wire open_ended(const Part& part, const Site& site) {
    const int64_t end = std::max(site.range.first, steps_between(0, timing_.duration.value_or(0), timing_.step).last);
    if (site.single()) return future(part, site, {0, end - site.range.first});
    const Op op = part.node->op;
    const Site read{site.family, {site.range.first, std::max(end, site.range.last)}};
    const Range before{read.range.first, op == Op::kUntil ? end - 1 : read.range.last};
    const Wire f = op == Op::kEventually ? kEver : compile(part.operands[0], before);
    const Wire g = compile(part.operands.back(), read.range);
    const auto to_end = [&](Wire a, Wire b) {
      return recurrence(Gate::Kind::kBackward, read, a, b, {read.range.first, end}, 0, end - read.range.first);
    };
    const Wire strong = to_end(f, g);
    return op == Op::kWeakUntil ? either(site, strong, !to_end(kEver, !f)) : strong;
  }

  Wire future(const Part& part, const Site& site, Range steps) {
    const Op op = part.node->op;
    if (op == Op::kNext) steps.last = steps.first;
    const Wire g = compile(part.operands.back(), site.moved(steps).range);
    if (op == Op::kNext || op == Op::kEventually) return some(site, g, steps);
    const Wire f = compile(part.operands[0], site.moved({0, op == Op::kUntil ? steps.last - 1 : steps.last}).range);
    const Wire strong = until(site, f, g, steps);
    return op == Op::kUntil ? strong : either(site, strong, !some(site, !f, {0, steps.last}));
  }

  Wire past(const Part& part, const Site& site, Range steps) {
    const Range offsets{-steps.last, -steps.first};
    const Wire g = compile(part.operands.back(), site.moved(offsets).range);
    if (part.node->op == Op::kOnce) return some(site, g, offsets);
    return since(site, compile(part.operands[0], site.moved({1 - steps.last, 0}).range), g, steps);
  }

  Wire temporal(const Part& part, const Site& site) {
    const Window& window = part.node->window;
    const Range steps = steps_between(window.from, window.to, window.in_steps ? 1 : timing_.step);
    if (looks_back(part.node->op)) return past(part, site, window.bounded ? steps : Range{0, site.range.last + 1});
    return window.bounded ? future(part, site, steps) : open_ended(part, site);
  }

  Wire input(const Part& part, const Site& site) {
    if (part.node->unseen.truth.known() != 0) return part.node->unseen.truth == kHolds ? kEver : kNever;
    circuit_.last_state = std::max(circuit_.last_state, site.range.last);
    Gate gate = make(Gate::Kind::kInput, site);
    gate.part = &part;
    return add(gate);
  }

  Wire quantifier(const Part& part, const Site& site) {
    const Wire body = compile(part.operands[1], site.range);
    if (body.constant() && !body.negated) return body;
    Gate gate = make(Gate::Kind::kGather, site, compile(part.operands[0], site.range), body);
    gate.inner = formula_.parts()[part.operands[0]].family;
    return add(gate);
  }

  Wire compile(size_t index, Range range) {
    if (range.empty()) return kNever;
    const Part& part = formula_.parts()[index];
    const Site site{part.family, range};
    if (part.operands.empty()) return input(part, site);
    if (part.kind == Part::Kind::kShared) {
      const Wire shared = compile(part.operands[0], range);
      return shared.constant() ? shared : add(make(Gate::Kind::kSpread, site, shared));
    }
    if (is_temporal(part.node->op)) return temporal(part, site);
    if (part.node->op == Op::kExists) return quantifier(part, site);
    if (part.node->op == Op::kNot) return !compile(part.operands[0], range);
    Wire any = kNever;
    for (const size_t operand : part.operands) any = either(site, any, compile(operand, range));
    return any;
  }

  const Formula& formula_;
  const Timing& timing_;
  Circuit circuit_;
};

}  // namespace

Circuit build_circuit(const Formula& formula, const Timing& timing) { return CircuitBuilder(formula, timing).build(); }

}  // namespace crowdcheck::logic
