// Explains why a non-temporal formula has the value that it has at one state.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "logic/evaluator.h"

namespace crowdcheck::logic {

// The member that each variable stands for.
using Binding = std::map<int, int>;

// A node with all its variables bound.
struct BoundNode {
  const Node* node = nullptr;
  Binding binding;
};

// An atom that the value rests on: a comparison, a truth-valued term, or a quantifier that found nobody.
struct Finding {
  BoundNode atom;
  bool holds = false;
  // The terms of the vocabulary in it. Under a `min`, `max` or `count`, only those of the members that decide the
  // result.
  std::vector<BoundNode> readings;
  std::optional<double> left;  // Set for a comparison.
};

// Evaluates and explains nodes in one lane of one state.
class Examiner {
 public:
  static constexpr size_t kMostFindings = 64;

  void look_at(State& state, double time, size_t lane);

  // The value of a truth-valued node that is not temporal.
  struct Value {
    bool holds = false;
    double margin = 0;
  };
  Value value(const BoundNode& bound);

  // The node must be number-valued.
  double number(const BoundNode& bound);

  // Appends the atoms that the node's value rests on, until `atoms` has kMaxAtoms of them.
  void find(const BoundNode& bound, std::vector<Finding>& findings);

 private:
  void bind(const Binding& binding);
  std::vector<BoundNode> bodies(const BoundNode& binder);
  void add_readings(const BoundNode& bound, std::vector<BoundNode>& readings);
  std::vector<BoundNode> telling_bodies(const BoundNode& aggregate);

  Evaluator evaluator_{true};
  size_t lane_ = 0;
};

}  // namespace crowdcheck::logic
