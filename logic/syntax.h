// A property file as it is written, before any name has a meaning.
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
  size_t begin = 0;  // Offsets in the source.
  size_t end = 0;
  std::string name;  // Of a kName or kCall, the text of a kString, or the variable that is bound.
  double number = 0;
  std::vector<Expression> operands;
  std::vector<Op> joins;           // Of a kArithmetic: what stands before each operand but the first.
  std::vector<Expression> bounds;  // Of a temporal operator: none, the upper one, or both.
  bool in_steps = false;           // Of a bound: whether it follows a '#'.
  int height = 0;
};

struct Statement {
  enum class Kind { kImport, kConst, kLet, kQuery };
  Kind kind = Kind::kQuery;
  std::optional<std::string> name;  // What is imported or defined; a query need not have one.
  size_t begin = 0;                 // Of that name, or of the query proper.
  std::string query;                // A query's text, as one_line() gives it.
  std::vector<Expression> parameters;
  std::optional<Expression> threshold;  // A comparison with the probability as its one operand.
  std::optional<Expression> body;       // A measure with a window is written here as an F.

  std::optional<Measure::Kind> measure;
  std::optional<Expression> quantile;
  std::vector<Expression> limits;  // None, or the two after `within`.

  std::optional<Expression> other;  // The second formula of a comparison.
  Op relation = Op::kAtLeast;
};

// Throws Error.
std::vector<Statement> parse_statements(const std::shared_ptr<const Source>& source);

// A stretch of a source without its comments, and with one space for each run of white space.
std::string one_line(const Source& source, size_t begin, size_t end);

// The same, cut short enough to quote in a message.
std::string excerpt(const Source& source, size_t begin, size_t end);

}  // namespace crowdcheck::logic
