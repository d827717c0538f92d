#include "logic/binder.h"

#include <fmt/core.h>

#include <cmath>

#include "logic/caps.h"

namespace crowdcheck::logic {

Binder::Context Binder::begin(const File& file) {
  work_ = 0;
  Context context;
  context.file = &file;
  return context;
}

const Node* Binder::formula(const Expression& expression, const File& file) {
  Context context = begin(file);
  return truth(expression, context);
}

double Binder::probability(const Expression& expression, const File& file) {
  const double value = constant(expression, file, "a threshold");
  if (value < 0 || value > 1) {
    throw Error({file.source, expression.begin},
                fmt::format("a probability lies between 0 and 1, and this is {}", value));
  }
  return value;
}

double Binder::constant(const Expression& expression, const File& file, std::string_view what) {
  Context context = begin(file);
  return constant(expression, context, what)->number;
}

const Node* Binder::positive(const Expression& expression, const File& file) {
  Context context = begin(file);
  const Node* value = number(expression, context);
  return pool_.comparison(Op::kGreater, value, pool_.number(0));
}

const Node* Binder::windowed_number(const Expression& expression, const File& file) {
  Context context = begin(file);
  const Window bounds = window(expression, context);
  return pool_.temporal(expression.op, bounds, {positive(expression.operands[0], file)},
                        {file.source, expression.begin});
}

void Binder::refuse(const Expression& expression, const Context& context, std::string_view cause) {
  const SourcePosition where{context.file->source, expression.begin};
  if (!context.call.source) throw Error(where, cause);
  throw Error(context.call, fmt::format("{} (in '{}', at {}:{}:{})", cause, context.definition->name(),
                                        where.source->name, where.line(), where.column()));
}

void Binder::refuse_sort(const Value& value, std::string_view expected, const Expression& expression,
                         const Context& context) {
  std::string kind = value.label;
  if (value.sorts == kLabel) kind = "string";
  if ((value.sorts & kNumber) != 0) kind = "number";
  if ((value.sorts & kTruth) != 0) kind = value.node->temporal ? "temporal formula" : "truth value";
  const std::string text = excerpt(*context.file->source, expression.begin, expression.end);
  if (kind.empty()) refuse(expression, context, fmt::format("expected {}, and '{}' is not one", expected, text));
  const char* article = std::string_view("aeiou").find(kind.front()) == std::string_view::npos ? "a" : "an";
  refuse(expression, context, fmt::format("expected {}, but '{}' is {} {}", expected, text, article, kind));
}

Binder::Value Binder::bind(const Expression& expression, Context& context) {
  const auto check_size = [&](int height, size_t weight) {
    if (height > kMaxHeight) refuse(expression, context, "this is nested too deep once its definitions are expanded");
    if (weight > kMaxWeight) refuse(expression, context, "this is too large once its definitions are expanded");
  };
  check_size(++depth_, ++work_);
  Value value = dispatch(expression, context);
  --depth_;
  if (value.node != nullptr) check_size(value.node->height, value.node->weight);
  return value;
}

Binder::Value Binder::dispatch(const Expression& expression, Context& context) {
  const Op op = expression.op;
  if (op == Op::kName) return name(expression, context);
  if (op == Op::kCall) return call(expression, context);
  if (op == Op::kString) return {kLabel, nullptr, {}, expression.name};
  if (op <= Op::kMax) return of_number(calculation(expression, context));
  if (op <= Op::kCount) return of_number(quantified(expression, context));
  if (binds_variable(op)) return of_truth(quantified(expression, context));
  return of_truth(is_temporal(op) ? temporal(expression, context) : connective(expression, context));
}

const Node* Binder::number(const Expression& expression, Context& context) {
  const Value value = bind(expression, context);
  if ((value.sorts & kNumber) == 0) refuse_sort(value, "a number", expression, context);
  return value.node;
}

const Node* Binder::truth(const Expression& expression, Context& context) {
  const Value value = bind(expression, context);
  if ((value.sorts & kTruth) == 0) refuse_sort(value, "a truth value, such as a comparison", expression, context);
  return value.node;
}

// Returns a kLiteral, or a kPlaceholder if the value depends on a parameter and is not known yet.
const Node* Binder::constant(const Expression& expression, Context& context, std::string_view what) {
  const Node* node = number(expression, context);
  if (node->op != Op::kLiteral && node->op != Op::kPlaceholder) {
    refuse(expression, context, fmt::format("{} must be constant, and this changes during a run", what));
  }
  if (std::isnan(node->number))
    refuse(expression, context, fmt::format("{} must be a number, and this is undefined", what));
  return node;
}

const Node* Binder::calculation(const Expression& expression, Context& context) {
  const Op op = expression.op;
  if (op == Op::kLiteral) return pool_.number(expression.number);
  if (op == Op::kTime) return pool_.leaf(op);
  std::vector<const Node*> operands;
  for (const Expression& operand : expression.operands) operands.push_back(number(operand, context));
  if (op == Op::kArithmetic) return pool_.arithmetic(std::move(operands), expression.joins);
  if (op == Op::kMin || op == Op::kMax) {
    if (operands.size() < 2) refuse(expression, context, "expected two or more numbers, or 'p in SET: number'");
    std::vector<Op> joins(operands.size() - 1, op);
    return pool_.arithmetic(std::move(operands), std::move(joins));
  }
  if (operands.size() != 1) refuse(expression.operands[1], context, "this function takes one argument");
  return pool_.unary(op, operands[0]);
}

const Node* Binder::connective(const Expression& expression, Context& context) {
  const Op op = expression.op;
  if (op == Op::kTrue) return pool_.leaf(Op::kTrue);
  if (op == Op::kFalse) return pool_.negation(pool_.leaf(Op::kTrue));
  if (op == Op::kNot) return pool_.negation(truth(expression.operands[0], context));
  if (is_comparison(op)) {
    const Node* left = number(expression.operands[0], context);
    return pool_.comparison(op, left, number(expression.operands[1], context));
  }
  std::vector<const Node*> operands;
  for (const Expression& operand : expression.operands) {
    const Node* node = truth(operand, context);
    const bool negated = op == Op::kAnd || (op == Op::kImplies && operands.empty());
    operands.push_back(negated ? pool_.negation(node) : node);
  }
  const Node* any = pool_.disjunction(std::move(operands));
  return op == Op::kAnd ? pool_.negation(any) : any;
}

const Node* Binder::quantified(const Expression& expression, Context& context) {
  const Op op = expression.op;
  Value set = bind(expression.operands[0], context);
  if ((set.sorts & kSet) == 0) refuse_sort(set, "a set", expression.operands[0], context);
  const Node* members = is_placeholder(set) ? set.node : pool_.observation(Op::kMembers, std::move(set.term));
  if (variables_ == kMaxVariables) {
    refuse(expression, context, fmt::format("quantifiers and aggregates are nested more than {} deep", kMaxVariables));
  }

  const int variable = variables_++;
  context.locals.emplace_back(expression.name,
                              of_term(kMember, {Term::Kind::kVariable, variable, {}}, "bound variable"));
  const bool logical = op == Op::kExists || op == Op::kForall;
  const Expression& inner = expression.operands[1];
  const Node* body = logical || op == Op::kCount ? truth(inner, context) : number(inner, context);
  context.locals.pop_back();
  --variables_;

  if (!logical && body->temporal) {
    refuse(inner, context, "an aggregate looks at one state, so it cannot hold a temporal operator");
  }
  if (op != Op::kForall) return pool_.binder(op, variable, members, body);
  return pool_.negation(pool_.binder(Op::kExists, variable, members, pool_.negation(body)));
}

const Node* Binder::temporal(const Expression& expression, Context& context) {
  const Op op = expression.op;
  const Window bounds = window(expression, context);
  std::vector<const Node*> operands;
  for (const Expression& operand : expression.operands) operands.push_back(truth(operand, context));
  const SourcePosition where{context.file->source, expression.begin};
  if (op != Op::kAlways && op != Op::kHistorically) return pool_.temporal(op, bounds, std::move(operands), where);
  const Op dual = op == Op::kAlways ? Op::kEventually : Op::kOnce;
  return pool_.negation(pool_.temporal(dual, bounds, {pool_.negation(operands[0])}, where));
}

const Node* Binder::bound(const Expression& expression, Context& context) {
  const Node* node = constant(expression, context, "a bound");
  const double value = node->number;
  if (value < 0 || std::isinf(value)) {
    refuse(expression, context, fmt::format("a bound must be finite and not negative, and this is {}", value));
  }
  if (!expression.in_steps || node->op == Op::kPlaceholder) return node;
  constexpr double kRounding = 1e-9;  // So that #(0.3 / 0.1) is 3.
  if (std::abs(value - std::round(value)) > kRounding) {
    refuse(expression, context, fmt::format("a bound in steps must be a whole number, and this is {}", value));
  }
  return pool_.number(std::round(value));
}

Window Binder::window(const Expression& expression, Context& context) {
  const std::vector<Expression>& bounds = expression.bounds;
  const bool next = expression.op == Op::kNext;
  if (bounds.empty()) return next ? Window{true, true, 1, 1} : Window{};
  const Node* from = bound(bounds.front(), context);
  if (bounds.size() == 1) return {true, bounds[0].in_steps, next ? from->number : 0, from->number};

  if (next) refuse(bounds[0], context, "'X' names one state, so it takes '<=' and not a window");
  if (bounds[0].in_steps != bounds[1].in_steps) {
    refuse(bounds[1], context, "both ends of a window must be in seconds, or both in steps");
  }
  const Node* to = bound(bounds[1], context);
  constexpr double kRounding = 1 + 1e-12;  // So that [(0.1 + 0.2), 0.3] is not reversed.
  if (to->op != Op::kPlaceholder && from->number > to->number * kRounding) {
    refuse(bounds[0], context, fmt::format("the window is reversed: {} comes after {}", from->number, to->number));
  }
  return {true, bounds[0].in_steps, from->number, to->number};
}

}  // namespace crowdcheck::logic
