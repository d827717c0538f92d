// Explains why a non-temporal formula has the value that it has at one state.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "logic/monitor/state_evaluator.h"

namespace crowdcheck::logic {

// The member that each variable stands for.
using VariableBinding = std::map<int, int>;

// A node with all its variables bound.
struct BoundNode {
  const FormulaNode* node = nullptr;
  VariableBinding binding;
};

// An atom that the value rests on: a comparison, a truth-valued term, or a quantifier that found nobody.
struct DecisiveAtom {
  BoundNode bound_node;
  bool holds = false;
  // The terms of the vocabulary in it. Under a `min`, `max` or `count`, only those of the members that decide the
  // result.
  std::vector<BoundNode> observations;
  std::optional<double> left_value;  // Set for a comparison.
};

// Evaluates and explains nodes in one lane of one state.
class StateExplainer {
 public:
  static constexpr size_t kMaxAtoms = 64;

  void set_state(State& state, double time, size_t lane);

  // The value of a truth-valued node that is not temporal.
  struct TruthAndMargin {
    bool holds = false;
    double margin = 0;
  };
  TruthAndMargin evaluate_truth(const BoundNode& bound);

  // The node must be number-valued.
  double evaluate_number(const BoundNode& bound);

  // Appends the atoms that the node's value rests on, until `atoms` has kMaxAtoms of them.
  void find_decisive_atoms(const BoundNode& bound, std::vector<DecisiveAtom>& atoms);

 private:
  void bind(const VariableBinding& binding);
  std::vector<BoundNode> bodies(const BoundNode& quantified);
  void add_observations(const BoundNode& bound, std::vector<BoundNode>& observations);
  std::vector<BoundNode> decisive_bodies(const BoundNode& aggregate);

  StateEvaluator evaluator_{true};
  size_t lane_ = 0;
};

}  // namespace crowdcheck::logic
