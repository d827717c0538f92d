#include "logic/offline/signal_evaluator.h"

#include <algorithm>
#include <map>

namespace crowdcheck::logic {
namespace {

class SignalEvaluator {
 public:
  SignalEvaluator(const CollectedSamples& collected, size_t lane, int64_t known_states)
      : collected_(collected), lane_(lane), known_states_(known_states) {}

  PartSignal run(size_t part, size_t instance, StateRange range) {
    PiecewiseSignal signal = evaluate(part, instance, range);
    return {std::move(signal), first_undefined_};
  }

 private:
  PiecewiseSignal evaluate(size_t index, size_t instance, StateRange range) {
    if (range.empty()) return {};
    const FormulaPart& part = collected_.formula.parts()[index];
    if (part.operands.empty()) return leaf(index, instance, range);
    if (part.kind == FormulaPart::Kind::kShared) return shared(part, instance, range);
    if (is_temporal(part.node->op)) return temporal(part, instance, range);
    if (part.node->op == Op::kExists) return quantifier(part, instance, range);
    PiecewiseSignal value = evaluate(part.operands[0], instance, range);
    if (part.node->op == Op::kNot) return negation(std::move(value));
    for (const size_t operand : std::span(part.operands).subspan(1)) {
      value = disjunction(value, evaluate(operand, instance, range));
    }
    return value;
  }

  PiecewiseSignal leaf(size_t index, size_t instance, StateRange range) {
    const FormulaPart& part = collected_.formula.parts()[index];
    const SampleColumn& column = collected_.columns[index];
    const RobustTruth& unobserved = part.node->value_if_unobserved;
    const size_t instances = collected_.sampler.instances(part.family).size();
    const int64_t known = std::min(known_states_, column.states);
    const int64_t last = std::min(range.last, std::max(range.first, collected_.timeline.recorded_states()));
    PiecewiseSignal out(static_cast<size_t>(last - range.first) + 1);
    for (int64_t state = range.first; state <= last; ++state) {
      SignalPiece& piece = out[static_cast<size_t>(state - range.first)];
      piece = {state, unobserved};
      if (state >= known) continue;
      const size_t cell = static_cast<size_t>(state) * instances + instance;
      const bool undefined = has_lane(column.undefined[cell], lane_) && unobserved.truth.known() == 0;
      piece.value = has_lane(column.holds[cell], lane_) ? kRobustlyTrue : kRobustlyFalse;
      if (!column.margins.empty())
        piece.value.min_robustness = piece.value.max_robustness = column.margins[cell * collected_.lanes + lane_];
      if (!undefined) continue;
      piece.value.truth = LaneTruth::observed(piece.value.truth.holds(), kAllLanes);
      if (!part.guarded) first_undefined_ = std::min(state, first_undefined_.value_or(state));
    }
    return out;
  }

  PiecewiseSignal shared(const FormulaPart& part, size_t instance, StateRange range) {
    const size_t parent = collected_.sampler.instances(part.family).parent[instance];
    auto& [owner, value] = shared_cache_[&part];
    if (value.empty() || owner != parent) value = evaluate(part.operands[0], parent, range);
    owner = parent;
    return value;
  }

  PiecewiseSignal quantifier(const FormulaPart& part, size_t parent, StateRange range) {
    const InstanceTable& inner = collected_.sampler.instances(collected_.formula.parts()[part.operands[0]].family);
    PiecewiseSignal some = within({}, range, [](int64_t) { return StateRange{}; });
    for (size_t instance = inner.first_of_parent[parent]; instance < inner.first_of_parent[parent + 1]; ++instance) {
      const PiecewiseSignal member = evaluate(part.operands[0], instance, range);
      if (std::ranges::all_of(member, [](const SignalPiece& piece) { return piece.value == kRobustlyFalse; })) continue;
      some = disjunction(some, conjunction(member, evaluate(part.operands[1], instance, range)));
    }
    return some;
  }

  [[nodiscard]] PiecewiseSignal within(const PiecewiseSignal& signal, StateRange range,
                                       const std::function<StateRange(int64_t)>& window) const {
    return disjunction_over_window(signal, range, collected_.timeline.recorded_states(), window);
  }

  PiecewiseSignal temporal(const FormulaPart& part, size_t instance, StateRange range) {
    const Op op = part.node->op;
    const auto window = [&](int64_t state) { return collected_.timeline.window(*part.node, state); };
    const StateRange read{window(range.first).first, window(range.last).last};
    const PiecewiseSignal g = evaluate(part.operands.back(), instance, read);
    PiecewiseSignal value = within(g, range, window);
    if (part.operands.size() == 1) return value;

    // f U g is the conjunction of three things: g holds somewhere in the window; f holds on the way to the window; and
    // from the window's nearer end, f holds until g does.
    const bool past = op == Op::kSince;
    const auto on_the_way = [&](int64_t state) {
      return past ? StateRange{window(state).last + 1, state} : StateRange{state, window(state).first - 1};
    };
    const auto entrance = [&](int64_t state) {
      const StateRange states = window(state);
      const int64_t nearest = past ? states.last : states.first;
      return StateRange{std::max(nearest, read.first), std::min(nearest, read.last)};
    };
    const StateRange before =
        past ? StateRange{read.first + 1, range.last} : StateRange{range.first, read.last - (op == Op::kUntil ? 1 : 0)};
    const PiecewiseSignal f = evaluate(part.operands[0], instance, before);
    const PiecewiseSignal not_f = negation(f);
    value = conjunction(value, negation(within(not_f, range, on_the_way)));
    value = conjunction(value, within(unbounded_until(f, g, read, past), range, entrance));
    if (op != Op::kWeakUntil) return value;
    return disjunction(value, negation(within(not_f, range, [&](int64_t state) {
                         return StateRange{state, window(state).last};
                       })));
  }

  const CollectedSamples& collected_;
  size_t lane_;
  int64_t known_states_;
  std::optional<int64_t> first_undefined_;
  // For each kShared part, the last parent instance that it was evaluated for, and the result.
  std::map<const FormulaPart*, std::pair<size_t, PiecewiseSignal>> shared_cache_;
};

}  // namespace

RootValue evaluate_offline(const CollectedSamples& collected, size_t lane, int64_t known_states) {
  const PartSignal part_signal =
      SignalEvaluator(collected, lane, known_states).run(collected.formula.root(), 0, {0, 0});
  return {part_signal.signal.front().value, part_signal.first_undefined};
}

PartSignal evaluate_part(const CollectedSamples& collected, size_t lane, size_t part, StateRange range,
                         size_t instance) {
  return SignalEvaluator(collected, lane, collected.timeline.recorded_states()).run(part, instance, range);
}

}  // namespace crowdcheck::logic
