#include "logic/parse/binder.h"

#include <fmt/core.h>

#include <cmath>

#include "logic/size_limits.h"

namespace crowdcheck::logic {

Binder::BindingContext Binder::start_context(const ParsedFile& file) {
  expressions_bound_ = 0;
  BindingContext context;
  context.file = &file;
  return context;
}

const FormulaNode* Binder::bind_formula(const Expression& expression, const ParsedFile& file) {
  BindingContext context = start_context(file);
  return bind_truth(expression, context);
}

double Binder::bind_probability(const Expression& expression, const ParsedFile& file) {
  const double value = bind_constant(expression, file, "a threshold");
  if (value < 0 || value > 1) {
    throw Error({file.source, expression.begin},
                fmt::format("a probability lies between 0 and 1, and this is {}", value));
  }
  return value;
}

double Binder::bind_constant(const Expression& expression, const ParsedFile& file, std::string_view what) {
  BindingContext context = start_context(file);
  return bind_constant(expression, context, what)->number;
}

const FormulaNode* Binder::bind_as_positive(const Expression& expression, const ParsedFile& file) {
  BindingContext context = start_context(file);
  const FormulaNode* value = bind_number(expression, context);
  return pool_.comparison(Op::kGreater, value, pool_.number(0));
}

const FormulaNode* Binder::bind_windowed_number(const Expression& expression, const ParsedFile& file) {
  BindingContext context = start_context(file);
  const TemporalBounds bounds = bind_window(expression, context);
  return pool_.temporal(expression.op, bounds, {bind_as_positive(expression.operands[0], file)},
                        {file.source, expression.begin});
}

void Binder::throw_at(const Expression& expression, const BindingContext& context, std::string_view cause) {
  const SourcePosition where{context.file->source, expression.begin};
  if (!context.call_site.source) throw Error(where, cause);
  throw Error(context.call_site, fmt::format("{} (in '{}', at {}:{}:{})", cause, context.definition->name(),
                                             where.source->name, where.line(), where.column()));
}

void Binder::throw_wrong_sort(const BoundValue& value, std::string_view expected, const Expression& expression,
                              const BindingContext& context) {
  std::string kind = value.label;
  if (value.sorts == kLabel) kind = "string";
  if ((value.sorts & kNumber) != 0) kind = "number";
  if ((value.sorts & kTruth) != 0) kind = value.node->temporal ? "temporal formula" : "truth value";
  const std::string text = excerpt(*context.file->source, expression.begin, expression.end);
  if (kind.empty()) throw_at(expression, context, fmt::format("expected {}, and '{}' is not one", expected, text));
  const char* article = std::string_view("aeiou").find(kind.front()) == std::string_view::npos ? "a" : "an";
  throw_at(expression, context, fmt::format("expected {}, but '{}' is {} {}", expected, text, article, kind));
}

Binder::BoundValue Binder::bind(const Expression& expression, BindingContext& context) {
  const auto check_size = [&](int height, size_t expanded_size) {
    if (height > kMaxHeight) throw_at(expression, context, "this is nested too deep once its definitions are expanded");
    if (expanded_size > kMaxExpandedNodes)
      throw_at(expression, context, "this is too large once its definitions are expanded");
  };
  check_size(++depth_, ++expressions_bound_);
  BoundValue value = bind_by_operator(expression, context);
  --depth_;
  if (value.node != nullptr) check_size(value.node->height, value.node->expanded_size);
  return value;
}

Binder::BoundValue Binder::bind_by_operator(const Expression& expression, BindingContext& context) {
  const Op op = expression.op;
  if (op == Op::kName) return bind_name(expression, context);
  if (op == Op::kCall) return bind_call(expression, context);
  if (op == Op::kString) return {kLabel, nullptr, {}, expression.name};
  if (op <= Op::kMax) return number_value(bind_arithmetic(expression, context));
  if (op <= Op::kCount) return number_value(bind_quantified(expression, context));
  if (binds_variable(op)) return truth_value(bind_quantified(expression, context));
  return truth_value(is_temporal(op) ? bind_temporal(expression, context) : bind_connective(expression, context));
}

const FormulaNode* Binder::bind_number(const Expression& expression, BindingContext& context) {
  const BoundValue value = bind(expression, context);
  if ((value.sorts & kNumber) == 0) throw_wrong_sort(value, "a number", expression, context);
  return value.node;
}

const FormulaNode* Binder::bind_truth(const Expression& expression, BindingContext& context) {
  const BoundValue value = bind(expression, context);
  if ((value.sorts & kTruth) == 0) throw_wrong_sort(value, "a truth value, such as a comparison", expression, context);
  return value.node;
}

// Returns a kLiteral, or a kPlaceholder if the value depends on a parameter and is not known yet.
const FormulaNode* Binder::bind_constant(const Expression& expression, BindingContext& context, std::string_view what) {
  const FormulaNode* node = bind_number(expression, context);
  if (node->op != Op::kLiteral && node->op != Op::kPlaceholder) {
    throw_at(expression, context, fmt::format("{} must be constant, and this changes during a run", what));
  }
  if (std::isnan(node->number))
    throw_at(expression, context, fmt::format("{} must be a number, and this is undefined", what));
  return node;
}

const FormulaNode* Binder::bind_arithmetic(const Expression& expression, BindingContext& context) {
  const Op op = expression.op;
  if (op == Op::kLiteral) return pool_.number(expression.number);
  if (op == Op::kTime) return pool_.leaf(op);
  std::vector<const FormulaNode*> operands;
  for (const Expression& operand : expression.operands) operands.push_back(bind_number(operand, context));
  if (op == Op::kArithmetic) return pool_.arithmetic(std::move(operands), expression.infix_ops);
  if (op == Op::kMin || op == Op::kMax) {
    if (operands.size() < 2) throw_at(expression, context, "expected two or more numbers, or 'p in SET: number'");
    std::vector<Op> infix_ops(operands.size() - 1, op);
    return pool_.arithmetic(std::move(operands), std::move(infix_ops));
  }
  if (operands.size() != 1) throw_at(expression.operands[1], context, "this function takes one argument");
  return pool_.unary(op, operands[0]);
}

const FormulaNode* Binder::bind_connective(const Expression& expression, BindingContext& context) {
  const Op op = expression.op;
  if (op == Op::kTrue) return pool_.leaf(Op::kTrue);
  if (op == Op::kFalse) return pool_.negation(pool_.leaf(Op::kTrue));
  if (op == Op::kNot) return pool_.negation(bind_truth(expression.operands[0], context));
  if (is_comparison(op)) {
    const FormulaNode* left = bind_number(expression.operands[0], context);
    return pool_.comparison(op, left, bind_number(expression.operands[1], context));
  }
  std::vector<const FormulaNode*> operands;
  for (const Expression& operand : expression.operands) {
    const FormulaNode* node = bind_truth(operand, context);
    const bool negated = op == Op::kAnd || (op == Op::kImplies && operands.empty());
    operands.push_back(negated ? pool_.negation(node) : node);
  }
  const FormulaNode* any = pool_.disjunction(std::move(operands));
  return op == Op::kAnd ? pool_.negation(any) : any;
}

const FormulaNode* Binder::bind_quantified(const Expression& expression, BindingContext& context) {
  const Op op = expression.op;
  BoundValue set = bind(expression.operands[0], context);
  if ((set.sorts & kSet) == 0) throw_wrong_sort(set, "a set", expression.operands[0], context);
  const FormulaNode* members =
      is_placeholder(set) ? set.node : pool_.vocabulary_term(Op::kSetTerm, std::move(set.term));
  if (variables_in_scope_ == kMaxVariables) {
    throw_at(expression, context,
             fmt::format("quantifiers and aggregates are nested more than {} deep", kMaxVariables));
  }

  const int variable = variables_in_scope_++;
  context.locals.emplace_back(expression.name,
                              term_value(kMember, {Term::Kind::kVariable, variable, {}}, "bound variable"));
  const bool logical = op == Op::kExists || op == Op::kForall;
  const Expression& inner = expression.operands[1];
  const FormulaNode* body = logical || op == Op::kCount ? bind_truth(inner, context) : bind_number(inner, context);
  context.locals.pop_back();
  --variables_in_scope_;

  if (!logical && body->temporal) {
    throw_at(inner, context, "an aggregate looks at one state, so it cannot hold a temporal operator");
  }
  if (op != Op::kForall) return pool_.quantified(op, variable, members, body);
  return pool_.negation(pool_.quantified(Op::kExists, variable, members, pool_.negation(body)));
}

const FormulaNode* Binder::bind_temporal(const Expression& expression, BindingContext& context) {
  const Op op = expression.op;
  const TemporalBounds bounds = bind_window(expression, context);
  std::vector<const FormulaNode*> operands;
  for (const Expression& operand : expression.operands) operands.push_back(bind_truth(operand, context));
  const SourcePosition where{context.file->source, expression.begin};
  if (op != Op::kAlways && op != Op::kHistorically) return pool_.temporal(op, bounds, std::move(operands), where);
  const Op dual = op == Op::kAlways ? Op::kEventually : Op::kOnce;
  return pool_.negation(pool_.temporal(dual, bounds, {pool_.negation(operands[0])}, where));
}

const FormulaNode* Binder::bind_time_bound(const Expression& expression, BindingContext& context) {
  const FormulaNode* node = bind_constant(expression, context, "a bound");
  const double value = node->number;
  if (value < 0 || std::isinf(value)) {
    throw_at(expression, context, fmt::format("a bound must be finite and not negative, and this is {}", value));
  }
  if (!expression.in_steps || node->op == Op::kPlaceholder) return node;
  constexpr double kRounding = 1e-9;  // So that #(0.3 / 0.1) is 3.
  if (std::abs(value - std::round(value)) > kRounding) {
    throw_at(expression, context, fmt::format("a bound in steps must be a whole number, and this is {}", value));
  }
  return pool_.number(std::round(value));
}

TemporalBounds Binder::bind_window(const Expression& expression, BindingContext& context) {
  const std::vector<Expression>& bounds = expression.bounds;
  const bool next = expression.op == Op::kNext;
  if (bounds.empty()) return next ? TemporalBounds{true, true, 1, 1} : TemporalBounds{};
  const FormulaNode* from = bind_time_bound(bounds.front(), context);
  if (bounds.size() == 1) return {true, bounds[0].in_steps, next ? from->number : 0, from->number};

  if (next) throw_at(bounds[0], context, "'X' names one state, so it takes '<=' and not a window");
  if (bounds[0].in_steps != bounds[1].in_steps) {
    throw_at(bounds[1], context, "both ends of a window must be in seconds, or both in steps");
  }
  const FormulaNode* to = bind_time_bound(bounds[1], context);
  constexpr double kRounding = 1 + 1e-12;  // So that [(0.1 + 0.2), 0.3] is not reversed.
  if (to->op != Op::kPlaceholder && from->number > to->number * kRounding) {
    throw_at(bounds[0], context, fmt::format("the window is reversed: {} comes after {}", from->number, to->number));
  }
  return {true, bounds[0].in_steps, from->number, to->number};
}

}  // namespace crowdcheck::logic
