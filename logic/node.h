// The nodes of type-checked formulas. They form a graph in which equal subexpressions share one node.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/error.h"
#include "logic/op.h"
#include "logic/state.h"
#include "logic/truth.h"

namespace crowdcheck::logic {

// The time bounds of a temporal operator, in seconds or in steps. For kNext the two are equal.
struct Window {
  bool bounded = false;
  bool in_steps = false;
  double from = 0;
  double to = 0;
};

struct Node {
  Op op = Op::kLiteral;
  std::vector<const Node*> operands;  // For a term, these are the values of its kOperand arguments.
  std::vector<Op> joins;              // For a kArithmetic, the operator before each operand but the first.
  double number = 0;
  Term term;
  int variable = 0;  // The variable that it binds. Variables are numbered from the outermost quantifier inward.
  Window window;
  SourcePosition where;  // For a temporal operator, where it is first written.

  // The NodePool derives the remaining members from those above.
  int id = 0;
  uint64_t free_variables = 0;
  bool temporal = false;  // Whether it is or contains a temporal operator.
  Degree unseen;          // If it is not temporal, its value at a state of which nothing is known.
  size_t weight = 1;      // The number of nodes in it, counting a shared one each time it is used.
  int height = 0;

  [[nodiscard]] bool depends_on(int name) const {
    return name >= 0 && ((free_variables >> static_cast<unsigned>(name)) & 1U) != 0;
  }
};

// Makes nodes and owns them. It folds constant numbers, but never constant truth values, which would lose their
// robustness.
class NodePool {
 public:
  const Node* leaf(Op op);
  const Node* number(double value);
  const Node* unary(Op op, const Node* operand);
  const Node* arithmetic(std::vector<const Node*> operands, std::vector<Op> joins);
  const Node* comparison(Op op, const Node* left, const Node* right);
  const Node* negation(const Node* operand);
  const Node* disjunction(std::vector<const Node*> operands);
  const Node* binder(Op op, int variable, const Node* set, const Node* body);
  const Node* temporal(Op op, const Window& window, std::vector<const Node*> operands, const SourcePosition& where);

  // Makes a kNumberTerm, kTruthTerm or kSetTerm. In `term`, the id of each kOperand must be the id of a node.
  const Node* observation(Op op, Term term);

 private:
  const Node* intern(Node node);
  void collect_operands(Term& term, Node& node) const;

  std::deque<Node> nodes_;
  std::unordered_map<std::string, const Node*> by_key_;
};

}  // namespace crowdcheck::logic
