// The part of the Binder that deals with names, definitions and the vocabulary's functions.
#include <fmt/format.h>

#include <algorithm>

#include "logic/parse/binder.h"
#include "logic/size_limits.h"

namespace crowdcheck::logic {
namespace {

int count_terms(const Term& term) {
  int count = 1;
  for (const Term& argument : term.arguments) count += count_terms(argument);
  return count;
}

std::string argument_count_message(const std::string& name, const std::set<size_t>& counts, size_t given) {
  return fmt::format("'{}' takes {} argument{}, not {}", name, fmt::join(counts, " or "),
                     *counts.rbegin() == 1 ? "" : "s", given);
}

}  // namespace

void Binder::check_definition(const Definition& definition) {
  expressions_bound_ = 0;
  checking_library_ = definition.file->is_library;
  expand_definition(definition, std::vector(definition.statement->parameters.size(), placeholder(~Sorts{0})), {});
  checking_library_ = false;
}

Binder::BoundValue Binder::term_value(Sorts sorts, Term term, std::string kind) {
  const FormulaNode* node = nullptr;
  if ((sorts & (kNumber | kTruth)) != 0)
    node = pool_.vocabulary_term((sorts & kNumber) != 0 ? Op::kNumberTerm : Op::kTruthTerm, term);
  return {sorts, node, std::move(term), std::move(kind)};
}

void Binder::throw_unknown_name(const Expression& expression, const BindingContext& context) const {
  const bool is_call = expression.op == Op::kCall;
  const std::string& unknown = expression.name;
  const SourcePosition where{context.file->source, expression.begin};
  std::vector<std::string> known;
  for (const auto& local : context.locals) known.push_back(local.first);
  if (std::ranges::count(known, unknown) > 0 ||
      symbols_.find(unknown, !is_call, *context.file, expression.begin).found()) {
    throw Error(where, is_call ? fmt::format("'{}' is not a function", unknown)
                               : fmt::format("'{}' is a function and needs its arguments in parentheses", unknown));
  }
  if (is_call) known.clear();
  std::ranges::move(symbols_.known_names(is_call), std::back_inserter(known));
  std::string hint = did_you_mean(unknown, known);
  if (hint.empty() && is_call) hint = R"(; if it is from the library, import its file, as in import "safety";)";
  throw Error(where, fmt::format("unknown {} '{}'{}", is_call ? "function" : "name", unknown, hint));
}

Term Binder::prepared_term(Term term, const Expression& expression, const BindingContext& context) const {
  try {
    return vocabulary_.prepare_term(std::move(term));
  } catch (const Error& error) {
    throw_at(expression, context, error.what());
  }
}

Binder::BoundValue Binder::bind_name(const Expression& expression, BindingContext& context) {
  for (size_t k = context.locals.size(); k-- > 0;) {
    if (context.locals[k].first == expression.name) return context.locals[k].second;
  }
  const Symbol symbol = symbols_.find(expression.name, false, *context.file, expression.begin);
  if (symbol.definition != nullptr) return expand_definition(*symbol.definition, {}, {});
  if (symbol.entity == nullptr) throw_unknown_name(expression, context);
  return term_value(symbol.entity->sorts,
                    prepared_term({Term::Kind::kEntity, symbol.entity->id, {}}, expression, context),
                    symbol.entity->kind);
}

Binder::BoundValue Binder::bind_call(const Expression& expression, BindingContext& context) {
  const Symbol symbol = symbols_.find(expression.name, true, *context.file, expression.begin);
  if (!symbol.found()) throw_unknown_name(expression, context);
  std::vector<BoundValue> arguments;
  for (const Expression& operand : expression.operands) arguments.push_back(bind(operand, context));
  if (symbol.definition == nullptr) return apply_overload(symbol.overloads, arguments, expression, context);

  const size_t count = symbol.definition->statement->parameters.size();
  if (arguments.size() != count)
    throw_at(expression, context, argument_count_message(expression.name, {count}, arguments.size()));
  return expand_definition(
      *symbol.definition, std::move(arguments),
      context.call_site.source ? context.call_site : SourcePosition{context.file->source, expression.begin});
}

Binder::BoundValue Binder::expand_definition(const Definition& definition, std::vector<BoundValue> arguments,
                                             const SourcePosition& call_site) {
  if (const auto known = expanded_values_.find(&definition); known != expanded_values_.end()) return known->second;
  if (!expanding_.insert(&definition).second) {
    throw Error(definition.where(), fmt::format("'{}' is defined in terms of itself", definition.name()));
  }
  const PropertyStatement& statement = *definition.statement;
  BindingContext context{definition.file, {}, &definition, call_site};
  for (size_t k = 0; k < arguments.size(); ++k) {
    context.locals.emplace_back(statement.parameters[k].name, std::move(arguments[k]));
  }
  BoundValue value = statement.body && !definition.is_constant() ? bind(*statement.body, context)
                                                                 : constant_value(definition, context);
  expanding_.erase(&definition);
  // While a library is checked, a placeholder may stand in for one of its constants.
  if (!definition.is_function() && !checking_library_) expanded_values_.emplace(&definition, value);
  return value;
}

Binder::BoundValue Binder::constant_value(const Definition& definition, BindingContext& context) {
  const std::optional<Expression>& body = definition.statement->body;
  const FormulaNode* node = body ? bind_constant(*body, context, "the value of a 'const'") : nullptr;
  if (const auto given = options_.constants.find(definition.name()); given != options_.constants.end()) {
    node = pool_.number(given->second);
  }
  if (node != nullptr) return number_value(node);
  if (checking_library_) return placeholder(kNumber);  // A library's constant needs a value only if it is used.
  throw Error(definition.where(),
              fmt::format("the constant '{0}' needs a value; give it with --const {0}=VALUE", definition.name()));
}

bool Binder::fits_parameter(const BoundValue& value, const FunctionParameter& parameter) {
  const bool usable_as_label =
      (value.sorts & kNumber) != 0 && (value.node->op == Op::kLiteral || is_placeholder(value));
  return (parameter.accepted_sorts & (value.sorts | (usable_as_label ? kLabel : 0))) != 0;
}

Binder::BoundValue Binder::apply_overload(std::span<const Function* const> overloads,
                                          std::span<const BoundValue> arguments, const Expression& expression,
                                          const BindingContext& context) {
  std::set<size_t> counts;
  std::vector<const Function*> fitting;
  for (const Function* function : overloads) {
    counts.insert(function->parameters.size());
    if (function->parameters.size() == arguments.size()) fitting.push_back(function);
  }
  if (fitting.empty()) throw_at(expression, context, argument_count_message(expression.name, counts, arguments.size()));
  for (size_t k = 0; k < arguments.size(); ++k) {
    std::set<std::string> expected;
    std::erase_if(fitting, [&](const Function* function) {
      expected.insert(function->parameters[k].description);
      return !fits_parameter(arguments[k], function->parameters[k]);
    });
    if (fitting.empty()) {
      throw_wrong_sort(arguments[k], fmt::format("{}", fmt::join(expected, " or ")), expression.operands[k], context);
    }
  }

  if (std::ranges::any_of(arguments, is_placeholder)) {
    Sorts results = 0;
    for (const Function* function : fitting) results |= function->result_sorts;
    return placeholder(results);
  }
  const Function& function = *fitting.front();
  if (arguments.size() == 1 && function.parameters[0].accepted_sorts == kLabel) {
    return resolve_label(function, arguments[0], expression, context);
  }
  Term term{Term::Kind::kCall, function.id, {}};
  for (const BoundValue& argument : arguments) {
    const bool numeric = (argument.sorts & kNumber) != 0;
    term.arguments.push_back(numeric ? Term{Term::Kind::kOperand, argument.node->id, {}} : argument.term);
  }
  if (count_terms(term) > kMaxHeight)
    throw_at(expression, context, "this is too large once its definitions are expanded");
  return term_value(function.result_sorts, prepared_term(std::move(term), expression, context),
                    (function.result_sorts & kSet) != 0 ? "set" : "");
}

Binder::BoundValue Binder::resolve_label(const Function& function, const BoundValue& label,
                                         const Expression& expression, const BindingContext& context) {
  try {
    const Entity entity =
        vocabulary_.resolve(function, label.node != nullptr ? fmt::format("{}", label.node->number) : label.label);
    return term_value(entity.sorts, {Term::Kind::kEntity, entity.id, {}}, entity.kind);
  } catch (const Error& error) {
    throw_at(expression.operands[0], context, error.what());
  }
}

}  // namespace crowdcheck::logic
