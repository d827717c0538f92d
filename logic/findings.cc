#include "logic/findings.h"

#include <algorithm>

namespace crowdcheck::logic {

void Examiner::look_at(State& state, double time, size_t lane) {
  evaluator_.look_at(state, time);
  lane_ = lane;
}

void Examiner::bind(const Binding& binding) {
  for (const auto& [variable, member] : binding) evaluator_.bind(variable, member);
}

Examiner::Value Examiner::value(const BoundNode& bound) {
  bind(bound.binding);
  const LaneMask care = lane_bit(lane_);
  LaneMask undefined = 0;
  LaneMask holds = 0;
  Numbers margins;
  evaluator_.judge(*bound.node, {-1, {}, {&care, 1}, {&undefined, 1}}, {&holds, 1}, {&margins, 1});
  return {has_lane(holds, lane_), margins[lane_]};
}

double Examiner::number(const BoundNode& bound) {
  bind(bound.binding);
  const LaneMask care = lane_bit(lane_);
  LaneMask undefined = 0;
  return evaluator_.number(*bound.node, {-1, {}, {&care, 1}, {&undefined, 1}})[lane_];
}

// The body of a quantifier or an aggregate, for each member of its set.
std::vector<BoundNode> Examiner::bodies(const BoundNode& binder) {
  bind(binder.binding);
  Members members;
  LaneMask undefined = 0;
  evaluator_.list(*binder.node->operands[0], lane_bit(lane_), undefined, members);
  std::vector<BoundNode> all;
  for (size_t k = 0; k < members.who.size(); ++k) {
    if (!has_lane(members.lanes[k], lane_)) continue;
    all.push_back({binder.node->operands[1], binder.binding});
    all.back().binding[binder.node->variable] = members.who[k];
  }
  return all;
}

std::vector<BoundNode> Examiner::telling_bodies(const BoundNode& aggregate) {
  const Op op = aggregate.node->op;
  std::vector<BoundNode> all = bodies(aggregate);
  if (op == Op::kCount || op == Op::kExists) {
    std::erase_if(all, [&](const BoundNode& body) { return !value(body).holds; });
  } else if (op == Op::kLeast || op == Op::kGreatest) {
    const double extreme = number(aggregate);
    std::erase_if(all, [&](const BoundNode& body) { return number(body) != extreme; });
  }
  return all;
}

void Examiner::add_readings(const BoundNode& bound, std::vector<BoundNode>& readings) {
  const Node& node = *bound.node;
  if (readings.size() >= kMostFindings) return;
  if (binds_variable(node.op)) {
    for (const BoundNode& body : telling_bodies(bound)) add_readings(body, readings);
    return;
  }
  if (node.op == Op::kObserve || node.op == Op::kTest) readings.push_back(bound);
  for (const Node* operand : node.operands) add_readings({operand, bound.binding}, readings);
}

void Examiner::find(const BoundNode& bound, std::vector<Finding>& findings) {
  const Node& node = *bound.node;
  if (findings.size() >= kMostFindings || node.op == Op::kTrue) return;
  const bool holds = value(bound).holds;
  if (node.op == Op::kNot || node.op == Op::kOr) {
    // A true "or" rests on its true operands, and a false one on all.
    for (const Node* operand : node.operands) {
      const BoundNode inner = {operand, bound.binding};
      if (node.op == Op::kNot || value(inner).holds == holds) find(inner, findings);
    }
  } else if (node.op == Op::kExists && holds) {
    for (const BoundNode& body : telling_bodies(bound)) find(body, findings);
  } else {
    Finding finding = {bound, holds, {}, std::nullopt};
    add_readings(bound, finding.readings);
    if (is_comparison(node.op)) finding.left = number({node.operands[0], bound.binding});
    findings.push_back(std::move(finding));
  }
}

}  // namespace crowdcheck::logic
