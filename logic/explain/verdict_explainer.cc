#include "logic/explain/verdict_explainer.h"

#include <algorithm>

namespace crowdcheck::logic {
namespace {

// One instance of one part of the formula.
struct PartInstance {
  size_t part = 0;
  size_t instance = 0;
  VariableBinding binding;
};

// Walks from an instance of a part to those of its operands, and evaluates them in one lane.
class InstanceTree {
 public:
  InstanceTree(const CollectedSamples& collected, size_t lane) : collected_(collected), lane_(lane) {}

  [[nodiscard]] const Timeline& timeline() const { return collected_.timeline; }
  [[nodiscard]] const FormulaPart& part(const PartInstance& part_instance) const {
    return collected_.formula.parts()[part_instance.part];
  }

  [[nodiscard]] PartInstance operand(const PartInstance& part_instance, size_t k) const {
    const FormulaPart& own = part(part_instance);
    const bool leaves_family = own.kind == FormulaPart::Kind::kShared;
    return {own.operands[k],
            leaves_family ? collected_.sampler.instances(own.family).parent[part_instance.instance]
                          : part_instance.instance,
            part_instance.binding};
  }

  // The body of a quantifier, for everyone who is a member of its set at some state of the range.
  [[nodiscard]] std::vector<PartInstance> bodies(const PartInstance& part_instance, StateRange range) const {
    const FormulaPart& own = part(part_instance);
    const InstanceTable& inner = collected_.sampler.instances(collected_.formula.parts()[own.operands[0]].family);
    std::vector<PartInstance> all;
    for (size_t k = inner.first_of_parent[part_instance.instance];
         k < inner.first_of_parent[part_instance.instance + 1]; ++k) {
      if (std::ranges::count(truth({own.operands[0], k, {}}, range), std::optional(true)) == 0) continue;
      all.push_back({own.operands[1], k, part_instance.binding});
      all.back().binding[own.node->variable] = inner.member_ids[k];
    }
    return all;
  }

  // The truth at each state of the range, which must lie within the recorded states.
  [[nodiscard]] std::vector<std::optional<bool>> truth(const PartInstance& part_instance, StateRange range) const {
    std::vector<std::optional<bool>> values;
    for (const SignalPiece& piece :
         evaluate_part(collected_, lane_, part_instance.part, range, part_instance.instance).signal) {
      const LaneTruth truth = piece.value.truth;
      values.push_back(truth.known() != 0 ? std::optional(truth.holds() != 0) : std::nullopt);
    }
    return values;
  }

 private:
  const CollectedSamples& collected_;
  size_t lane_;
};

class DecisivePointSearch {
 public:
  explicit DecisivePointSearch(const InstanceTree& tree) : tree_(tree) {}

  // Finds the point that decided `value`, which the instance is known to have at `state`.
  [[nodiscard]] DecisivePoint follow(const PartInstance& part_instance, int64_t state, bool value) const {
    const FormulaPart& part = tree_.part(part_instance);
    const Op op = part.node->op;
    if (part.operands.empty()) return {value, state, {{part.node, part_instance.binding}}, {}};
    if (part.kind == FormulaPart::Kind::kShared) return follow(tree_.operand(part_instance, 0), state, value);
    if (op == Op::kNot) return follow(tree_.operand(part_instance, 0), state, !value);
    if (is_temporal(op)) return follow_temporal(part_instance, state, value);
    if (op == Op::kExists) return follow_any(tree_.bodies(part_instance, {state, state}), state, value);
    std::vector<PartInstance> operands;
    for (size_t k = 0; k < part.operands.size(); ++k) operands.push_back(tree_.operand(part_instance, k));
    return follow_any(operands, state, value);
  }

 private:
  [[nodiscard]] DecisivePoint follow_any(const std::vector<PartInstance>& operands, int64_t state, bool value) const {
    std::optional<DecisivePoint> best;
    for (const PartInstance& operand : operands) {
      if (tree_.truth(operand, {state, state}).front() != value) continue;
      DecisivePoint next = follow(operand, state, value);
      next.instances[tree_.part(operand).family] = operand.instance;
      if (!best || (value ? next.state < best->state : next.state > best->state)) {
        best = std::move(next);
      } else if (next.state == best->state && best->causes.size() < StateExplainer::kMaxAtoms) {
        best->causes.insert(best->causes.end(), next.causes.begin(), next.causes.end());
      }
    }
    return best.value_or(DecisivePoint{value, state, {}, {}});
  }

  // The first state of the range, or with `back` the last, at which the instance has the value.
  [[nodiscard]] std::optional<int64_t> closest(const PartInstance& part_instance, StateRange range, bool value,
                                               bool back) const {
    const std::vector<std::optional<bool>> truth = tree_.truth(part_instance, range);
    for (int64_t k = 0; k < std::ssize(truth); ++k) {
      const int64_t state = back ? range.last - k : range.first + k;
      if (truth[static_cast<size_t>(state - range.first)] == value) return state;
    }
    return std::nullopt;
  }

  [[nodiscard]] DecisivePoint follow_temporal(const PartInstance& part_instance, int64_t state, bool value) const {
    const FormulaPart& part = tree_.part(part_instance);
    const bool back = is_past_operator(part.node->op);
    StateRange window = tree_.timeline().window(*part.node, state);
    window.last = std::min(window.last, tree_.timeline().recorded_states() - 1);
    const PartInstance first = tree_.operand(part_instance, 0);
    const PartInstance last = tree_.operand(part_instance, part.operands.size() - 1);
    if (value) {
      if (const auto reached = closest(last, window, true, back)) return follow(last, *reached, true);
    } else if (part.operands.size() > 1) {
      const StateRange way = back ? StateRange{window.first + 1, state}
                                  : StateRange{state, window.last - (part.node->op == Op::kUntil ? 1 : 0)};
      if (const auto broken = closest(first, way, false, back)) return follow(first, *broken, false);
    }
    // No single state decided the value, so the end of the window did.
    if (window.empty()) return {value, state, {}, {}};
    return follow_any({value ? first : last}, window.last, value);
  }

  const InstanceTree& tree_;
};

struct SubformulaList {
  const InstanceTree& tree;
  const std::map<size_t, size_t>& instances;
  size_t max_count;
  std::vector<Subformula> rows = {};

  void add(const PartInstance& part_instance, bool negated, int depth) {
    const FormulaPart& part = tree.part(part_instance);
    if (rows.size() >= max_count) return;
    if (part.operands.empty()) return add_non_temporal(SignedNode(*part.node, negated), part_instance.binding, depth);
    if (part.kind == FormulaPart::Kind::kShared) return add(tree.operand(part_instance, 0), negated, depth);
    if (part.node->op == Op::kNot) return add(tree.operand(part_instance, 0), !negated, depth);

    const SignedNode signed_node(*part.node, negated);
    const StateRange all = {0, tree.timeline().recorded_states() - 1};
    rows.push_back({signed_node, part_instance.binding, depth, tree.truth(part_instance, all)});
    for (std::optional<bool>& value : rows.back().truth) {
      if (value) value = *value != negated;
    }
    if (part.node->op == Op::kExists) return add_body(tree.bodies(part_instance, all), negated, depth + 1);
    for (size_t k = 0; k < part.operands.size(); ++k)
      add(tree.operand(part_instance, k), signed_node.negates_operand(k), depth + 1);
  }

  void add_body(const std::vector<PartInstance>& bodies, bool negated, int depth) {
    if (bodies.empty()) return;
    const auto chosen = instances.find(tree.part(bodies.front()).family);
    const auto body =
        chosen == instances.end() ? bodies.end() : std::ranges::find(bodies, chosen->second, &PartInstance::instance);
    add(body == bodies.end() ? bodies.front() : *body, negated, depth);
  }

  void add_non_temporal(SignedNode signed_node, const VariableBinding& binding, int depth) {
    if (rows.size() >= max_count) return;
    rows.push_back({signed_node, binding, depth, {}});
    for (size_t k = 0; signed_node.node->op == Op::kOr && k < signed_node.node->operands.size(); ++k) {
      add_non_temporal(SignedNode(*signed_node.node->operands[k], signed_node.negates_operand(k)), binding, depth + 1);
    }
  }
};

}  // namespace

VerdictExplainer::VerdictExplainer(const Formula& formula, const StateTiming& timing, LaneMask lanes)
    : formula_(formula), timing_(timing), lanes_(lanes), sampler_(formula, false), columns_(formula.parts().size()) {}

void VerdictExplainer::append(State& state, double time) {
  if (times_.empty()) sampler_.start(state, lanes_);
  times_.push_back(time);
  for (size_t index = 0; index < columns_.size(); ++index) {
    const FormulaPart& part = formula_.parts()[index];
    if (!part.operands.empty()) continue;
    const LeafSample& sample = sampler_.sample(part, state, time, lanes_);
    cells_ += sample.holds.size();
    if (cells_ * 2 * sizeof(LaneMask) > kMaxBytes) formula_.throw_memory_error();
    SampleColumn& column = columns_[index];
    ++column.states;
    column.holds.insert(column.holds.end(), sample.holds.begin(), sample.holds.end());
    column.undefined.insert(column.undefined.end(), sample.undefined.begin(), sample.undefined.end());
  }
}

std::optional<DecisivePoint> VerdictExplainer::decisive_point(size_t lane) const {
  const Timeline timeline(times_, timing_.step_seconds, timing_.duration_seconds);
  const CollectedSamples collected = {formula_, sampler_, timeline, columns_, kLanes};
  const InstanceTree tree(collected, lane);
  const PartInstance root = {formula_.root(), 0, {}};
  const std::optional<bool> holds = tree.truth(root, {0, 0}).front();
  if (!holds) return std::nullopt;
  DecisivePoint point = DecisivePointSearch(tree).follow(root, 0, *holds);
  point.holds = *holds;
  return point;
}

std::vector<Subformula> VerdictExplainer::subformulas(size_t lane, const std::map<size_t, size_t>& instances,
                                                      size_t max_count) const {
  const Timeline timeline(times_, timing_.step_seconds, timing_.duration_seconds);
  const CollectedSamples collected = {formula_, sampler_, timeline, columns_, kLanes};
  const InstanceTree tree(collected, lane);
  SubformulaList list = {tree, instances, max_count};
  list.add({formula_.root(), 0, {}}, false, 0);
  return std::move(list.rows);
}

}  // namespace crowdcheck::logic
