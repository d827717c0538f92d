#include "logic/property.h"

#include <fmt/core.h>

#include <cmath>

#include "logic/formula.h"
#include "logic/parse/binder.h"
#include "logic/parse/parsed_sources.h"
#include "logic/parse/symbol_table.h"

namespace crowdcheck::logic {
namespace {

Relation relation_of(Op op) {
  if (op == Op::kAtLeast) return Relation::kAtLeast;
  if (op == Op::kGreater) return Relation::kAbove;
  return op == Op::kAtMost ? Relation::kAtMost : Relation::kBelow;
}

Measure bind_measure(Measure::Kind kind, const PropertyStatement& statement, const ParsedFile& file, Binder& binder) {
  Measure measure{kind, std::nullopt, std::nullopt};
  if (statement.quantile) {
    const double level = binder.bind_constant(*statement.quantile, file, "a quantile's level");
    if (level <= 0 || level >= 1) {
      throw Error({file.source, statement.quantile->begin},
                  fmt::format("a quantile's level lies above 0 and below 1, and this is {}", level));
    }
    measure.quantile = level;
  }
  if (statement.limits.empty()) return measure;
  const double low = binder.bind_constant(statement.limits.front(), file, "a limit");
  const double high = binder.bind_constant(statement.limits.back(), file, "a limit");
  if (low >= high || std::isinf(high - low)) {
    throw Error({file.source, statement.limits.front().begin},
                fmt::format("'within' takes two finite limits, the lower first, and these are {} and {}", low, high));
  }
  measure.within = {low, high};
  return measure;
}

const FormulaNode* bind_body(const Expression& body, std::optional<Measure::Kind> kind, const ParsedFile& file,
                             Binder& binder) {
  const bool of_number = kind && kind != Measure::Kind::kFirst && kind != Measure::Kind::kRobustness;
  return of_number ? binder.bind_windowed_number(body, file) : binder.bind_formula(body, file);
}

// Binds a query's name, threshold and measure.
Property property_without_formula(const PropertyStatement& statement, const ParsedFile& file, Binder& binder) {
  Property property;
  property.query = statement.query;
  property.name = statement.name.value_or(property.query);
  property.where = {file.source, statement.begin};
  if (const std::optional<Expression>& threshold = statement.threshold) {
    property.threshold = {relation_of(threshold->op), binder.bind_probability(threshold->operands[0], file)};
  }
  if (statement.measure) property.measure = bind_measure(*statement.measure, statement, file, binder);
  return property;
}

std::shared_ptr<const Formula> bind_score(const ParsedFile& file, Binder& binder,
                                          const std::shared_ptr<NodePool>& pool) {
  const std::shared_ptr<const Source>& source = file.source;
  for (const PropertyStatement& statement : file.statements) {
    const bool bare = statement.body && !statement.name && statement.body->begin == statement.begin;
    if (!bare || &statement != file.statements.data()) {
      throw Error({source, statement.begin}, "a score is one number, such as 'x(ann)', and nothing else");
    }
    if (file.statements.size() == 1) {
      return std::make_shared<Formula>(pool, *binder.bind_as_positive(*statement.body, file),
                                       SourcePosition{source, 0});
    }
  }
  throw Error({source, 0}, "the score is empty; give a number, such as 'x(ann)'");
}

Property conjoined_property(std::vector<const FormulaNode*> formulas, const SourcePosition& where,
                            const std::shared_ptr<NodePool>& pool) {
  for (const FormulaNode*& formula : formulas) formula = pool->negation(formula);
  const FormulaNode& all = *pool->negation(formulas.size() == 1 ? formulas.front() : pool->disjunction(formulas));
  return {"constraints", "", std::nullopt, std::make_shared<Formula>(pool, all, where), where};
}

}  // namespace

std::vector<Property> parse_properties(std::span<const std::shared_ptr<const Source>> sources,
                                       const Vocabulary& vocabulary, const ParseOptions& options) {
  return bind_properties(ParsedSources(sources, options), vocabulary);
}

std::vector<Property> bind_properties(const ParsedSources& parsed, const Vocabulary& vocabulary) {
  const ParseOptions& options = parsed.options();
  const SymbolTable symbols(parsed, vocabulary);
  symbols.check_overrides();

  const auto pool = std::make_shared<NodePool>();
  Binder binder(symbols, vocabulary, options, *pool);
  for (const Definition& definition : parsed.definitions()) binder.check_definition(definition);

  std::vector<Property> properties;
  std::vector<const FormulaNode*> formulas;
  for (const ParsedFile* file : parsed.given_files()) {
    for (const PropertyStatement& statement : file->statements) {
      if (statement.kind != PropertyStatement::Kind::kQuery || !statement.body) continue;
      Property& property = properties.emplace_back(property_without_formula(statement, *file, binder));
      if (options.conjoin && (statement.measure || statement.other_body)) {
        throw Error(property.where, "a constraint is a formula, and cannot be a mean, a quantile or a comparison");
      }
      formulas.push_back(bind_body(*statement.body, statement.measure, *file, binder));
      if (!options.conjoin) property.formula = std::make_shared<Formula>(pool, *formulas.back(), property.where);
      if (statement.other_body) {
        const FormulaNode& other = *binder.bind_formula(*statement.other_body, *file);
        property.comparison = {relation_of(statement.relation), std::make_shared<Formula>(pool, other, property.where)};
      }
    }
  }
  if (options.conjoin && !properties.empty())
    properties = {conjoined_property(formulas, properties.front().where, pool)};
  if (const ParsedFile* file = parsed.score()) {
    const std::shared_ptr<const Formula> score = bind_score(*file, binder, pool);
    for (Property& property : properties) property.score = score;
  }
  return properties;
}

}  // namespace crowdcheck::logic
