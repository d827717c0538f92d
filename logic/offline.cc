#include "logic/offline.h"

#include <algorithm>
#include <map>

namespace crowdcheck::logic {
namespace {

class OfflinePass {
 public:
  OfflinePass(const Collected& collected, size_t lane, int64_t seen) : in_(collected), lane_(lane), seen_(seen) {}

  Course run(size_t part, size_t instance, Range range) {
    Signal signal = evaluate(part, instance, range);
    return {std::move(signal), first_undefined_};
  }

 private:
  Signal evaluate(size_t index, size_t instance, Range range) {
    if (range.empty()) return {};
    const Part& part = in_.formula.parts()[index];
    if (part.operands.empty()) return leaf(index, instance, range);
    if (part.kind == Part::Kind::kShared) return shared(part, instance, range);
    if (is_temporal(part.node->op)) return temporal(part, instance, range);
    if (part.node->op == Op::kExists) return quantifier(part, instance, range);
    Signal value = evaluate(part.operands[0], instance, range);
    if (part.node->op == Op::kNot) return negation(std::move(value));
    for (const size_t operand : std::span(part.operands).subspan(1)) {
      value = either(value, evaluate(operand, instance, range));
    }
    return value;
  }

  Signal leaf(size_t index, size_t instance, Range range) {
    const Part& part = in_.formula.parts()[index];
    const Column& column = in_.columns[index];
    const Degree& unseen = part.node->unseen;
    const size_t instances = in_.sampler.instances(part.family).size();
    const int64_t known = std::min(seen_, column.states);
    const int64_t last = std::min(range.last, std::max(range.first, in_.timeline.recorded()));
    Signal out(static_cast<size_t>(last - range.first) + 1);
    for (int64_t state = range.first; state <= last; ++state) {
      Piece& piece = out[static_cast<size_t>(state - range.first)];
      piece = {state, unseen};
      if (state >= known) continue;
      const size_t cell = static_cast<size_t>(state) * instances + instance;
      const bool undefined = has_lane(column.undefined[cell], lane_) && unseen.truth.known() == 0;
      piece.value = has_lane(column.holds[cell], lane_) ? kTop : kBottom;
      if (!column.margins.empty()) piece.value.low = piece.value.high = column.margins[cell * in_.lanes + lane_];
      if (!undefined) continue;
      piece.value.truth = Truth::observed(piece.value.truth.holds(), kAllLanes);
      if (!part.guarded) first_undefined_ = std::min(state, first_undefined_.value_or(state));
    }
    return out;
  }

  Signal shared(const Part& part, size_t instance, Range range) {
    const size_t parent = in_.sampler.instances(part.family).parent[instance];
    auto& [owner, value] = shared_[&part];
    if (value.empty() || owner != parent) value = evaluate(part.operands[0], parent, range);
    owner = parent;
    return value;
  }

  Signal quantifier(const Part& part, size_t parent, Range range) {
    const Instances& inner = in_.sampler.instances(in_.formula.parts()[part.operands[0]].family);
    Signal some = within({}, range, [](int64_t) { return Range{}; });
    for (size_t instance = inner.first[parent]; instance < inner.first[parent + 1]; ++instance) {
      const Signal member = evaluate(part.operands[0], instance, range);
      if (std::ranges::all_of(member, [](const Piece& piece) { return piece.value == kBottom; })) continue;
      some = either(some, both(member, evaluate(part.operands[1], instance, range)));
    }
    return some;
  }

  [[nodiscard]] Signal within(const Signal& signal, Range range, const std::function<Range(int64_t)>& window) const {
    return some_within(signal, range, in_.timeline.recorded(), window);
  }

  Signal temporal(const Part& part, size_t instance, Range range) {
    const Op op = part.node->op;
    const auto window = [&](int64_t state) { return in_.timeline.window(*part.node, state); };
    const Range read{window(range.first).first, window(range.last).last};
    const Signal g = evaluate(part.operands.back(), instance, read);
    Signal value = within(g, range, window);
    if (part.operands.size() == 1) return value;

    // f U g is the conjunction of three things: g holds somewhere in the window; f holds on the way to the window; and
    // from the window's nearer end, f holds until g does.
    const bool past = op == Op::kSince;
    const auto on_the_way = [&](int64_t state) {
      return past ? Range{window(state).last + 1, state} : Range{state, window(state).first - 1};
    };
    const auto entrance = [&](int64_t state) {
      const Range states = window(state);
      const int64_t nearest = past ? states.last : states.first;
      return Range{std::max(nearest, read.first), std::min(nearest, read.last)};
    };
    const Range before =
        past ? Range{read.first + 1, range.last} : Range{range.first, read.last - (op == Op::kUntil ? 1 : 0)};
    const Signal f = evaluate(part.operands[0], instance, before);
    const Signal not_f = negation(f);
    value = both(value, negation(within(not_f, range, on_the_way)));
    value = both(value, within(unbounded_until(f, g, read, past), range, entrance));
    if (op != Op::kWeakUntil) return value;
    return either(value, negation(within(not_f, range, [&](int64_t state) {
                    return Range{state, window(state).last};
                  })));
  }

  const Collected& in_;
  size_t lane_;
  int64_t seen_;
  std::optional<int64_t> first_undefined_;
  // For each kShared part, the last parent instance that it was evaluated for, and the result.
  std::map<const Part*, std::pair<size_t, Signal>> shared_;
};

}  // namespace

Outcome evaluate_offline(const Collected& collected, size_t lane, int64_t seen) {
  const Course course = OfflinePass(collected, lane, seen).run(collected.formula.root(), 0, {0, 0});
  return {course.signal.front().value, course.first_undefined};
}

Course evaluate_part(const Collected& collected, size_t lane, size_t part, Range range, size_t instance) {
  return OfflinePass(collected, lane, collected.timeline.recorded()).run(part, instance, range);
}

}  // namespace crowdcheck::logic
