#include "logic/margin.h"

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

Margin::Margin(std::shared_ptr<const Formula> formula, const Timing& timing, bool holds)
    : formula_(std::move(formula)),
      step_(timing.step),
      holds_(holds),
      sampler_(*formula_, true),
      values_(formula_->parts().size()) {
  survey(formula_->root(), holds, timing);
  if (window_.empty()) window_ = {0, 0};
}

void Margin::survey(size_t index, bool positive, const Timing& timing) {
  const Part& part = formula_->parts()[index];
  const Node& node = *part.node;
  if (part.kind != Part::Kind::kOperator || !is_temporal(node.op)) {
    const bool negates = part.kind == Part::Kind::kOperator && node.op == Op::kNot;
    for (const size_t operand : part.operands) survey(operand, positive != negates, timing);
    return;
  }
  if (looks_back(node.op)) return;
  Range states = node.window.bounded
                     ? steps_between(node.window.from, node.window.to, node.window.in_steps ? 1 : timing.step)
                     : steps_between(0, timing.duration.value_or(0), timing.step);
  if (node.op == Op::kNext) states.last = states.first;
  window_ = {std::min(window_.first, states.first), std::max(window_.last, states.last)};
  // One state makes F and U true, and W false.
  const bool weak = node.op == Op::kWeakUntil;
  one_state_suffices_ = one_state_suffices_ || positive != weak;
  if (!weak && !formula_->parts()[part.operands.back()].node->temporal) values_[index].settles = states;
}

Numbers Margin::observe(State& state, int64_t now, LaneMask lanes) {
  if (now == 0) sampler_.start(state, lanes);
  for (size_t index = 0; index < values_.size(); ++index) {
    const Part& part = formula_->parts()[index];
    Value& value = values_[index];
    value.now.resize(sampler_.instances(part.family).size());
    part.operands.empty() ? read(part, state, now, lanes, value) : combine(part, value);
    if (!value.settles.empty()) settle(now, value);
  }
  Numbers margin = values_.back().now.front();
  if (!holds_) negate_margin(margin);
  return margin;
}

void Margin::read(const Part& part, State& state, int64_t now, LaneMask lanes, Value& value) {
  const bool leaf = part.kind == Part::Kind::kLeaf;
  if (!leaf && now > 0 && formula_->families()[part.family].at_start) return;
  const Sample& sample = sampler_.sample(part, state, time_of_state(now, step_), lanes);
  if (leaf) {
    value.now = sample.margins;
  } else {
    std::ranges::transform(sample.holds, value.now.begin(), margin_of_truth);
  }
}

void Margin::combine(const Part& part, Value& value) const {
  const std::vector<Numbers>& last = values_[part.operands.back()].now;
  const Op op = part.node->op;
  if (part.kind == Part::Kind::kShared) {
    const std::vector<size_t>& parents = sampler_.instances(part.family).parent;
    std::ranges::transform(parents, value.now.begin(), [&](size_t parent) { return last[parent]; });
  } else if (op == Op::kExists) {
    const Instances& inner = sampler_.instances(formula_->parts()[part.operands[0]].family);
    std::ranges::fill(value.now, margin_of_truth(0));
    for (size_t instance = 0; instance < inner.size(); ++instance) {
      Numbers member = values_[part.operands[0]].now[instance];
      for (size_t lane = 0; lane < kLanes; ++lane) member[lane] = std::min(member[lane], last[instance][lane]);
      raise_margin(value.now[inner.parent[instance]], member);
    }
  } else {
    value.now = last;
    if (op == Op::kNot) std::ranges::for_each(value.now, negate_margin);
    if (op != Op::kOr && op != Op::kWeakUntil) return;
    for (const size_t operand : part.operands) {
      for (size_t k = 0; k < value.now.size(); ++k) raise_margin(value.now[k], values_[operand].now[k]);
    }
  }
}

void Margin::settle(int64_t now, Value& value) {
  if (now == 0) value.reached.assign(value.now.size(), 0);
  for (size_t instance = 0; instance < value.now.size(); ++instance) {
    Numbers& margin = value.now[instance];
    LaneMask& reached = value.reached[instance];
    for (const size_t lane : EachLane(value.settles.contains(now) ? kAllLanes : 0)) {
      if (margin[lane] > 0) reached |= lane_bit(lane);
    }
    if (now > value.settles.last) margin = margin_of_truth(0);
    raise_margin(margin, margin_of_truth(reached));
  }
}

}  // namespace crowdcheck::logic
