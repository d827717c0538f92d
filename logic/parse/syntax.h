// The syntax tree of a property file as it is written, before any name has a meaning.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "logic/op.h"
#include "logic/property.h"

namespace crowdcheck::logic {

struct Expression {
  Op op = Op::kLiteral;
  size_t begin = 0;  // Byte offsets in the source.
  size_t end = 0;
  std::string name;  // The name of a kName or kCall, the text of a kString, or the variable that is bound.
  double number = 0;
  std::vector<Expression> operands;
  std::vector<Op> infix_ops;       // For a kArithmetic, the operator before each operand but the first.
  std::vector<Expression> bounds;  // For a temporal operator: no bound, the upper one, or both.
  bool in_steps = false;           // For a bound, whether it follows a '#'.
  int height = 0;
};

struct PropertyStatement {
  enum class Kind { kImport, kConst, kLet, kQuery };
  Kind kind = Kind::kQuery;
  std::optional<std::string> name;  // What is imported or defined; a query need not have one.
  size_t begin = 0;                 // The offset of that name, or for a query, of what follows its name.
  std::string query;                // A query's text, as single_line_text() gives it.
  std::vector<Expression> parameters;
  std::optional<Expression> threshold;  // A comparison with the probability as its one operand.
  std::optional<Expression> body;       // A measure with a window is stored as an F with that window.

  std::optional<Measure::Kind> measure;
  std::optional<Expression> quantile;
  std::vector<Expression> limits;  // Empty, or the two limits after `within`.

  std::optional<Expression> other_body;  // The second formula of a comparison.
  Op relation = Op::kAtLeast;
};

// Parses one source, without following its imports. Throws Error for a syntax error.
std::vector<PropertyStatement> parse_statements(const std::shared_ptr<const Source>& source);

// The text from `begin` to `end` without its comments, and with one space for each run of white space.
std::string single_line_text(const Source& source, size_t begin, size_t end);

// Like single_line_text(), but cut short enough to quote in a message.
std::string excerpt(const Source& source, size_t begin, size_t end);

}  // namespace crowdcheck::logic
