// Why a formula that speaks of one state has the value that it has there.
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

// A comparison or a test that the value rests on, or a quantifier that found nobody.
struct Finding {
  BoundNode atom;
  bool holds = false;
  std::vector<BoundNode> readings;  // Its uses of the vocabulary; of a `min`, `max` or `count`, those that tell.
  std::optional<double> left;       // The first side of a comparison.
};

// Looks at one lane of one state.
class Examiner {
 public:
  static constexpr size_t kMostFindings = 64;

  void look_at(State& state, double time, size_t lane);

  // Of a truth-valued node that is not temporal.
  struct Value {
    bool holds = false;
    double margin = 0;
  };
  Value value(const BoundNode& bound);

  // Of a number-valued node.
  double number(const BoundNode& bound);

  // Adds at most kMostFindings in all.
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
