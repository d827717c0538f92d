// Type-checked formulas, as a graph in which equal subexpressions are one node.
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

// The bounds of a temporal operator. kNext has both the same.
struct Window {
  bool bounded = false;
  bool in_steps = false;
  double from = 0;
  double to = 0;
};

struct Node {
  Op op = Op::kLiteral;
  std::vector<const Node*> operands;  // Of a term: what its kOperand arguments stand for.
  std::vector<Op> joins;              // Of a kArithmetic.
  double number = 0;
  Term term;
  int variable = 0;  // The one that is bound. Variables are numbered from the outermost binder in.
  Window window;
  SourcePosition where;  // Of a temporal operator: where it is first written.

  // The rest follows from the above.
  int id = 0;
  uint64_t free_variables = 0;
  bool temporal = false;  // It is or has a temporal operator.
  Degree unseen;          // If not temporal: its value at a state of which nothing is known.
  size_t weight = 1;      // Nodes, counting shared ones each time.
  int height = 0;

  [[nodiscard]] bool depends_on(int name) const {
    return name >= 0 && ((free_variables >> static_cast<unsigned>(name)) & 1U) != 0;
  }
};

// Makes nodes and owns them. It folds constant numbers, and never truth values, which would lose their robustness.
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

  // In `term`, the id of a kOperand is that of a node.
  const Node* observation(Op op, Term term);

 private:
  const Node* intern(Node node);
  void collect_operands(Term& term, Node& node) const;

  std::deque<Node> nodes_;
  std::unordered_map<std::string, const Node*> by_key_;
};

}  // namespace crowdcheck::logic
