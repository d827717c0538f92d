#include "logic/monitor/margin_monitor.h"

#include <algorithm>
#include <functional>
#include <limits>

namespace crowdcheck::logic {
namespace {

constexpr double kSettledMargin = std::numeric_limits<double>::infinity();

Numbers margin_of_truth(LaneMask holds) {
  Numbers margin = Numbers::all(-kSettledMargin);
  for (const size_t lane : EachLane(holds)) margin[lane] = kSettledMargin;
  return margin;
}

void raise_margin(Numbers& margin, const Numbers& other) {
  for (size_t lane = 0; lane < kLanes; ++lane) margin[lane] = std::max(margin[lane], other[lane]);
}

void negate_margin(Numbers& margin) { std::ranges::transform(margin, margin.begin(), std::negate()); }

}  // namespace

MarginMonitor::MarginMonitor(std::shared_ptr<const Formula> formula, const StateTiming& timing, bool holds)
    : formula_(std::move(formula)),
      step_(timing.step_seconds),
      holds_(holds),
      sampler_(*formula_, true),
      values_(formula_->parts().size()) {
  find_outermost_windows(formula_->root(), holds, timing);
  if (window_.empty()) window_ = {0, 0};
}

void MarginMonitor::find_outermost_windows(size_t index, bool positive, const StateTiming& timing) {
  const FormulaPart& part = formula_->parts()[index];
  const FormulaNode& node = *part.node;
  if (part.kind != FormulaPart::Kind::kOperator || !is_temporal(node.op)) {
    const bool negates = part.kind == FormulaPart::Kind::kOperator && node.op == Op::kNot;
    for (const size_t operand : part.operands) find_outermost_windows(operand, positive != negates, timing);
    return;
  }
  if (is_past_operator(node.op)) return;
  StateRange states = node.window.bounded ? steps_between(node.window.from, node.window.to,
                                                          node.window.in_steps ? 1 : timing.step_seconds)
                                          : steps_between(0, timing.duration_seconds.value_or(0), timing.step_seconds);
  if (node.op == Op::kNext) states.last = states.first;
  window_ = {std::min(window_.first, states.first), std::max(window_.last, states.last)};
  // One state makes F and U true, and W false.
  const bool weak = node.op == Op::kWeakUntil;
  one_state_suffices_ = one_state_suffices_ || positive != weak;
  if (!weak && !formula_->parts()[part.operands.back()].node->temporal) values_[index].settling_window = states;
}

Numbers MarginMonitor::observe(State& state, int64_t now, LaneMask lanes) {
  if (now == 0) sampler_.start(state, lanes);
  for (size_t index = 0; index < values_.size(); ++index) {
    const FormulaPart& part = formula_->parts()[index];
    PartMargin& value = values_[index];
    value.margins.resize(sampler_.instances(part.family).size());
    part.operands.empty() ? read_leaf(part, state, now, lanes, value) : combine(part, value);
    if (!value.settling_window.empty()) apply_settled(now, value);
  }
  Numbers margin = values_.back().margins.front();
  if (!holds_) negate_margin(margin);
  return margin;
}

void MarginMonitor::read_leaf(const FormulaPart& part, State& state, int64_t now, LaneMask lanes, PartMargin& value) {
  const bool leaf = part.kind == FormulaPart::Kind::kLeaf;
  if (!leaf && now > 0 && formula_->families()[part.family].set_read_at_start) return;
  const LeafSample& sample = sampler_.sample(part, state, time_of_state(now, step_), lanes);
  if (leaf) {
    value.margins = sample.margins;
  } else {
    std::ranges::transform(sample.holds, value.margins.begin(), margin_of_truth);
  }
}

void MarginMonitor::combine(const FormulaPart& part, PartMargin& value) const {
  const std::vector<Numbers>& last = values_[part.operands.back()].margins;
  const Op op = part.node->op;
  if (part.kind == FormulaPart::Kind::kShared) {
    const std::vector<size_t>& parents = sampler_.instances(part.family).parent;
    std::ranges::transform(parents, value.margins.begin(), [&](size_t parent) { return last[parent]; });
  } else if (op == Op::kExists) {
    const InstanceTable& inner = sampler_.instances(formula_->parts()[part.operands[0]].family);
    std::ranges::fill(value.margins, margin_of_truth(0));
    for (size_t instance = 0; instance < inner.size(); ++instance) {
      Numbers member = values_[part.operands[0]].margins[instance];
      for (size_t lane = 0; lane < kLanes; ++lane) member[lane] = std::min(member[lane], last[instance][lane]);
      raise_margin(value.margins[inner.parent[instance]], member);
    }
  } else {
    value.margins = last;
    if (op == Op::kNot) std::ranges::for_each(value.margins, negate_margin);
    if (op != Op::kOr && op != Op::kWeakUntil) return;
    for (const size_t operand : part.operands) {
      for (size_t k = 0; k < value.margins.size(); ++k) raise_margin(value.margins[k], values_[operand].margins[k]);
    }
  }
}

void MarginMonitor::apply_settled(int64_t now, PartMargin& value) {
  if (now == 0) value.reached.assign(value.margins.size(), 0);
  for (size_t instance = 0; instance < value.margins.size(); ++instance) {
    Numbers& margin = value.margins[instance];
    LaneMask& reached = value.reached[instance];
    for (const size_t lane : EachLane(value.settling_window.contains(now) ? kAllLanes : 0)) {
      if (margin[lane] > 0) reached |= lane_bit(lane);
    }
    if (now > value.settling_window.last) margin = margin_of_truth(0);
    raise_margin(margin, margin_of_truth(reached));
  }
}

}  // namespace crowdcheck::logic
