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
struct TemporalBounds {
  bool bounded = false;
  bool in_steps = false;
  double from = 0;
  double to = 0;
};

struct FormulaNode {
  Op op = Op::kLiteral;
  std::vector<const FormulaNode*> operands;  // For a term, these are the values of its kOperand arguments.
  std::vector<Op> infix_ops;                 // For a kArithmetic, the operator before each operand but the first.
  double number = 0;
  Term term;
  int variable = 0;  // The variable that it binds. Variables are numbered from the outermost quantifier inward.
  TemporalBounds window;
  SourcePosition where;  // For a temporal operator, where it is first written.

  // The NodePool derives the remaining members from those above.
  int id = 0;
  uint64_t free_variables = 0;
  bool temporal = false;            // Whether it is or contains a temporal operator.
  RobustTruth value_if_unobserved;  // If it is not temporal, its value at a state of which nothing is known.
  size_t expanded_size = 1;         // The number of nodes in it, counting a shared one each time it is used.
  int height = 0;

  [[nodiscard]] bool depends_on(int variable_number) const {
    return variable_number >= 0 && ((free_variables >> static_cast<unsigned>(variable_number)) & 1U) != 0;
  }
};

// Makes nodes and owns them. It folds constant numbers, but never constant truth values, which would lose their
// robustness.
class NodePool {
 public:
  const FormulaNode* leaf(Op op);
  const FormulaNode* number(double value);
  const FormulaNode* unary(Op op, const FormulaNode* operand);
  const FormulaNode* arithmetic(std::vector<const FormulaNode*> operands, std::vector<Op> infix_ops);
  const FormulaNode* comparison(Op op, const FormulaNode* left, const FormulaNode* right);
  const FormulaNode* negation(const FormulaNode* operand);
  const FormulaNode* disjunction(std::vector<const FormulaNode*> operands);
  const FormulaNode* quantified(Op op, int variable, const FormulaNode* set, const FormulaNode* body);
  const FormulaNode* temporal(Op op, const TemporalBounds& window, std::vector<const FormulaNode*> operands,
                              const SourcePosition& where);

  // Makes a kNumberTerm, kTruthTerm or kSetTerm. In `term`, the id of each kOperand must be the id of a node.
  const FormulaNode* vocabulary_term(Op op, Term term);

 private:
  const FormulaNode* intern(FormulaNode node);
  void collect_operands(Term& term, FormulaNode& node) const;

  std::deque<FormulaNode> nodes_;
  std::unordered_map<std::string, const FormulaNode*> by_key_;
};

}  // namespace crowdcheck::logic
