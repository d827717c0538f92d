#include "logic/explain/state_explainer.h"

#include <algorithm>

namespace crowdcheck::logic {

void StateExplainer::set_state(State& state, double time, size_t lane) {
  evaluator_.set_state(state, time);
  lane_ = lane;
}

void StateExplainer::bind(const VariableBinding& binding) {
  for (const auto& [variable, member] : binding) evaluator_.bind(variable, member);
}

StateExplainer::TruthAndMargin StateExplainer::evaluate_truth(const BoundNode& bound) {
  bind(bound.binding);
  const LaneMask needed = lane_bit(lane_);
  LaneMask undefined = 0;
  LaneMask holds = 0;
  Numbers margins;
  evaluator_.evaluate_truth(*bound.node, {-1, {}, {&needed, 1}, {&undefined, 1}}, {&holds, 1}, {&margins, 1});
  return {has_lane(holds, lane_), margins[lane_]};
}

double StateExplainer::evaluate_number(const BoundNode& bound) {
  bind(bound.binding);
  const LaneMask needed = lane_bit(lane_);
  LaneMask undefined = 0;
  return evaluator_.evaluate_number(*bound.node, {-1, {}, {&needed, 1}, {&undefined, 1}})[lane_];
}

// The body of a quantifier or an aggregate, for each member of its set.
std::vector<BoundNode> StateExplainer::bodies(const BoundNode& quantified) {
  bind(quantified.binding);
  SetMembers members;
  LaneMask undefined = 0;
  evaluator_.list_members(*quantified.node->operands[0], lane_bit(lane_), undefined, members);
  std::vector<BoundNode> all;
  for (size_t k = 0; k < members.ids.size(); ++k) {
    if (!has_lane(members.lanes[k], lane_)) continue;
    all.push_back({quantified.node->operands[1], quantified.binding});
    all.back().binding[quantified.node->variable] = members.ids[k];
  }
  return all;
}

std::vector<BoundNode> StateExplainer::decisive_bodies(const BoundNode& aggregate) {
  const Op op = aggregate.node->op;
  std::vector<BoundNode> all = bodies(aggregate);
  if (op == Op::kCount || op == Op::kExists) {
    std::erase_if(all, [&](const BoundNode& body) { return !evaluate_truth(body).holds; });
  } else if (op == Op::kSetMin || op == Op::kSetMax) {
    const double extreme = evaluate_number(aggregate);
    std::erase_if(all, [&](const BoundNode& body) { return evaluate_number(body) != extreme; });
  }
  return all;
}

void StateExplainer::add_observations(const BoundNode& bound, std::vector<BoundNode>& observations) {
  const FormulaNode& node = *bound.node;
  if (observations.size() >= kMaxAtoms) return;
  if (binds_variable(node.op)) {
    for (const BoundNode& body : decisive_bodies(bound)) add_observations(body, observations);
    return;
  }
  if (node.op == Op::kNumberTerm || node.op == Op::kTruthTerm) observations.push_back(bound);
  for (const FormulaNode* operand : node.operands) add_observations({operand, bound.binding}, observations);
}

void StateExplainer::find_decisive_atoms(const BoundNode& bound, std::vector<DecisiveAtom>& atoms) {
  const FormulaNode& node = *bound.node;
  if (atoms.size() >= kMaxAtoms || node.op == Op::kTrue) return;
  const bool holds = evaluate_truth(bound).holds;
  if (node.op == Op::kNot || node.op == Op::kOr) {
    // A true "or" rests on its true operands, and a false one on all.
    for (const FormulaNode* operand : node.operands) {
      const BoundNode inner = {operand, bound.binding};
      if (node.op == Op::kNot || evaluate_truth(inner).holds == holds) find_decisive_atoms(inner, atoms);
    }
  } else if (node.op == Op::kExists && holds) {
    for (const BoundNode& body : decisive_bodies(bound)) find_decisive_atoms(body, atoms);
  } else {
    DecisiveAtom atom = {bound, holds, {}, std::nullopt};
    add_observations(bound, atom.observations);
    if (is_comparison(node.op)) atom.left_value = evaluate_number({node.operands[0], bound.binding});
    atoms.push_back(std::move(atom));
  }
}

}  // namespace crowdcheck::logic
