// Turns a flat row of operands and operators into a tree. The grammar leaves this out, so that it recurses only at
// brackets and never has to try one reading after another.
#pragma once

#include <memory>
#include <span>

#include "logic/syntax.h"

namespace crowdcheck::logic {

struct Token {
  enum class Role { kOperand, kPrefix, kInfix };
  Role role = Role::kOperand;
  Expression expression;  // An operator has its bounds, or its variable and set, and lacks the other operands.
};

// `row` is prefixes and an operand, then any number of times an infix, prefixes and an operand. It is moved from.
// Throws Error for the spellings that have two readings.
Expression arrange(std::span<Token> row, const std::shared_ptr<const Source>& source);

// Appends an operand. Throws Error if the tree gets too high.
void attach(Expression& parent, Expression&& operand, const std::shared_ptr<const Source>& source);

[[noreturn]] void refuse_nesting(const SourcePosition& where);

}  // namespace crowdcheck::logic
