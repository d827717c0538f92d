// Prints a type-checked formula as text, with its definitions expanded and its constants folded.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "logic/node.h"
#include "logic/vocabulary.h"

namespace crowdcheck::logic {

// A node or its negation. A formula stores `G f` as `!F !f`, and carrying the sign downward recovers what a person
// would write.
struct SignedNode {
  const FormulaNode* node = nullptr;  // Never a kNot.
  bool negated = false;

  explicit SignedNode(const FormulaNode& from, bool negate = false)
      : node(from.op == Op::kNot ? from.operands[0] : &from), negated(negate != (from.op == Op::kNot)) {}

  [[nodiscard]] bool is_implication() const;

  // Whether that operand of the node is negated when it is printed.
  [[nodiscard]] bool negates_operand(size_t operand) const;
};

// The names to print for free variables, by their numbers. Other variables are called p, q, r and so on.
using VariableNames = std::map<int, std::string>;

// The text parses to a formula of the same meaning, unless it is longer than `max_bytes`. Then it is cut and ends in
// "...".
std::string print_formula(SignedNode signed_node, const Vocabulary& vocabulary, const VariableNames& names = {},
                          size_t max_bytes = 400);

}  // namespace crowdcheck::logic
