// The part of the Binder that deals with names, definitions and the vocabulary's functions.
#include <fmt/format.h>

#include <algorithm>

#include "logic/binder.h"
#include "logic/caps.h"

namespace crowdcheck::logic {
namespace {

int count_terms(const Term& term) {
  int count = 1;
  for (const Term& argument : term.arguments) count += count_terms(argument);
  return count;
}

std::string wrong_count(const std::string& name, const std::set<size_t>& counts, size_t given) {
  return fmt::format("'{}' takes {} argument{}, not {}", name, fmt::join(counts, " or "),
                     *counts.rbegin() == 1 ? "" : "s", given);
}

}  // namespace

void Binder::check(const Definition& definition) {
  work_ = 0;
  checking_library_ = definition.file->library;
  expand(definition, std::vector(definition.statement->parameters.size(), placeholder(~Sorts{0})), {});
  checking_library_ = false;
}

Binder::Value Binder::of_term(Sorts sorts, Term term, std::string kind) {
  const Node* node = nullptr;
  if ((sorts & (kNumber | kTruth)) != 0)
    node = pool_.observation((sorts & kNumber) != 0 ? Op::kObserve : Op::kTest, term);
  return {sorts, node, std::move(term), std::move(kind)};
}

void Binder::refuse_unknown(const Expression& expression, const Context& context) const {
  const bool called = expression.op == Op::kCall;
  const std::string& wrong = expression.name;
  const SourcePosition where{context.file->source, expression.begin};
  std::vector<std::string> known;
  for (const auto& local : context.locals) known.push_back(local.first);
  if (std::ranges::count(known, wrong) > 0 || names_.find(wrong, !called, *context.file, expression.begin).found()) {
    throw Error(where, called ? fmt::format("'{}' is not a function", wrong)
                              : fmt::format("'{}' is a function and needs its arguments in parentheses", wrong));
  }
  if (called) known.clear();
  std::ranges::move(names_.known(called), std::back_inserter(known));
  std::string advice = did_you_mean(wrong, known);
  if (advice.empty() && called) advice = R"(; if it is from the library, import its file, as in import "safety";)";
  throw Error(where, fmt::format("unknown {} '{}'{}", called ? "function" : "name", wrong, advice));
}

Term Binder::admitted(Term term, const Expression& expression, const Context& context) const {
  try {
    return vocabulary_.admit(std::move(term));
  } catch (const Error& error) {
    refuse(expression, context, error.what());
  }
}

Binder::Value Binder::name(const Expression& expression, Context& context) {
  for (size_t k = context.locals.size(); k-- > 0;) {
    if (context.locals[k].first == expression.name) return context.locals[k].second;
  }
  const Meaning meaning = names_.find(expression.name, false, *context.file, expression.begin);
  if (meaning.definition != nullptr) return expand(*meaning.definition, {}, {});
  if (meaning.entity == nullptr) refuse_unknown(expression, context);
  return of_term(meaning.entity->sorts, admitted({Term::Kind::kEntity, meaning.entity->id, {}}, expression, context),
                 meaning.entity->kind);
}

Binder::Value Binder::call(const Expression& expression, Context& context) {
  const Meaning meaning = names_.find(expression.name, true, *context.file, expression.begin);
  if (!meaning.found()) refuse_unknown(expression, context);
  std::vector<Value> arguments;
  for (const Expression& operand : expression.operands) arguments.push_back(bind(operand, context));
  if (meaning.definition == nullptr) return apply(meaning.overloads, arguments, expression, context);

  const size_t count = meaning.definition->statement->parameters.size();
  if (arguments.size() != count) refuse(expression, context, wrong_count(expression.name, {count}, arguments.size()));
  return expand(*meaning.definition, std::move(arguments),
                context.call.source ? context.call : SourcePosition{context.file->source, expression.begin});
}

Binder::Value Binder::expand(const Definition& definition, std::vector<Value> arguments, const SourcePosition& call) {
  if (const auto known = values_.find(&definition); known != values_.end()) return known->second;
  if (!expanding_.insert(&definition).second) {
    throw Error(definition.where(), fmt::format("'{}' is defined in terms of itself", definition.name()));
  }
  const Statement& statement = *definition.statement;
  Context context{definition.file, {}, &definition, call};
  for (size_t k = 0; k < arguments.size(); ++k) {
    context.locals.emplace_back(statement.parameters[k].name, std::move(arguments[k]));
  }
  Value value = statement.body && !definition.is_constant() ? bind(*statement.body, context)
                                                            : constant_value(definition, context);
  expanding_.erase(&definition);
  // While a library is checked, a placeholder may stand in for one of its constants.
  if (!definition.is_function() && !checking_library_) values_.emplace(&definition, value);
  return value;
}

Binder::Value Binder::constant_value(const Definition& definition, Context& context) {
  const std::optional<Expression>& body = definition.statement->body;
  const Node* node = body ? constant(*body, context, "the value of a 'const'") : nullptr;
  if (const auto given = options_.constants.find(definition.name()); given != options_.constants.end()) {
    node = pool_.number(given->second);
  }
  if (node != nullptr) return of_number(node);
  if (checking_library_) return placeholder(kNumber);  // A library's constant needs a value only if it is used.
  throw Error(definition.where(),
              fmt::format("the constant '{0}' needs a value; give it with --const {0}=VALUE", definition.name()));
}

bool Binder::fits(const Value& value, const Parameter& parameter) {
  const bool spelled = (value.sorts & kNumber) != 0 && (value.node->op == Op::kLiteral || is_placeholder(value));
  return (parameter.accepts & (value.sorts | (spelled ? kLabel : 0))) != 0;
}

Binder::Value Binder::apply(std::span<const Function* const> overloads, std::span<const Value> arguments,
                            const Expression& expression, const Context& context) {
  std::set<size_t> counts;
  std::vector<const Function*> fitting;
  for (const Function* function : overloads) {
    counts.insert(function->parameters.size());
    if (function->parameters.size() == arguments.size()) fitting.push_back(function);
  }
  if (fitting.empty()) refuse(expression, context, wrong_count(expression.name, counts, arguments.size()));
  for (size_t k = 0; k < arguments.size(); ++k) {
    std::set<std::string> expected;
    std::erase_if(fitting, [&](const Function* function) {
      expected.insert(function->parameters[k].expected);
      return !fits(arguments[k], function->parameters[k]);
    });
    if (fitting.empty()) {
      refuse_sort(arguments[k], fmt::format("{}", fmt::join(expected, " or ")), expression.operands[k], context);
    }
  }

  if (std::ranges::any_of(arguments, is_placeholder)) {
    Sorts results = 0;
    for (const Function* function : fitting) results |= function->result;
    return placeholder(results);
  }
  const Function& function = *fitting.front();
  if (arguments.size() == 1 && function.parameters[0].accepts == kLabel) {
    return resolve(function, arguments[0], expression, context);
  }
  Term term{Term::Kind::kCall, function.id, {}};
  for (const Value& argument : arguments) {
    const bool numeric = (argument.sorts & kNumber) != 0;
    term.arguments.push_back(numeric ? Term{Term::Kind::kOperand, argument.node->id, {}} : argument.term);
  }
  if (count_terms(term) > kMaxHeight)
    refuse(expression, context, "this is too large once its definitions are expanded");
  return of_term(function.result, admitted(std::move(term), expression, context),
                 (function.result & kSet) != 0 ? "set" : "");
}

Binder::Value Binder::resolve(const Function& function, const Value& label, const Expression& expression,
                              const Context& context) {
  try {
    const Entity entity =
        vocabulary_.resolve(function, label.node != nullptr ? fmt::format("{}", label.node->number) : label.label);
    return of_term(entity.sorts, {Term::Kind::kEntity, entity.id, {}}, entity.kind);
  } catch (const Error& error) {
    refuse(expression.operands[0], context, error.what());
  }
}

}  // namespace crowdcheck::logic
