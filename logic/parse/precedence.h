// Turns a flat row of operands and operators into a tree, by precedence climbing. The grammar leaves precedence to this
// file, so that it recurses only at brackets and never has to backtrack.
#pragma once

#include <memory>
#include <span>

#include "logic/parse/syntax.h"

namespace crowdcheck::logic {

struct Token {
  enum class Kind { kOperand, kPrefix, kInfix };
  Kind kind = Kind::kOperand;
  // An operator already has its bounds, or its variable and set, but not yet its other operands.
  Expression expression;
};

// `row` must match `prefix* operand (infix prefix* operand)*`, and its tokens are moved from. Throws Error for a row
// that could be read in two ways.
Expression build_expression_tree(std::span<Token> row, const std::shared_ptr<const Source>& source);

// Appends an operand to `parent`. Throws Error if the tree gets higher than kMaxHeight.
void attach_operand(Expression& parent, Expression&& operand, const std::shared_ptr<const Source>& source);

[[noreturn]] void throw_nesting_error(const SourcePosition& where);

}  // namespace crowdcheck::logic
