// Turns a flat row of operands and operators into a tree, by precedence climbing. The grammar leaves precedence to this
// file, so that it recurses only at brackets and never has to backtrack.
#pragma once

#include <memory>
#include <span>

#include "logic/syntax.h"

namespace crowdcheck::logic {

struct Token {
  enum class Role { kOperand, kPrefix, kInfix };
  Role role = Role::kOperand;
  // An operator already has its bounds, or its variable and set, but not yet its other operands.
  Expression expression;
};

// `row` must match `prefix* operand (infix prefix* operand)*`, and its tokens are moved from. Throws Error for a row
// that could be read in two ways.
Expression arrange(std::span<Token> row, const std::shared_ptr<const Source>& source);

// Appends an operand to `parent`. Throws Error if the tree gets higher than kMaxHeight.
void attach(Expression& parent, Expression&& operand, const std::shared_ptr<const Source>& source);

[[noreturn]] void refuse_nesting(const SourcePosition& where);

}  // namespace crowdcheck::logic
