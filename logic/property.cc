#include "logic/property.h"

#include "logic/binder.h"
#include "logic/formula.h"
#include "logic/names.h"

namespace crowdcheck::logic {
namespace {

Relation relation_of(Op op) {
  if (op == Op::kAtLeast) return Relation::kAtLeast;
  if (op == Op::kGreater) return Relation::kAbove;
  return op == Op::kAtMost ? Relation::kAtMost : Relation::kBelow;
}

}  // namespace

std::vector<Property> parse_properties(std::span<const std::shared_ptr<const Source>> sources,
                                       const Vocabulary& vocabulary, const ParseOptions& options) {
  Names names(vocabulary, options);
  std::vector<const File*> files;
  for (const auto& source : sources) files.push_back(&names.read(source));
  names.check_overrides();

  const auto pool = std::make_shared<NodePool>();
  Binder binder(names, vocabulary, options, *pool);
  for (const Definition& definition : names.definitions()) binder.check(definition);

  std::vector<Property> properties;
  std::vector<const Node*> formulas;
  for (const File* file : files) {
    for (const Statement& statement : file->statements) {
      if (statement.kind != Statement::Kind::kQuery || !statement.body) continue;
      Property& property = properties.emplace_back();
      property.query = one_line(*file->source, statement.begin, statement.end);
      property.name = statement.name.value_or(property.query);
      property.where = {file->source, statement.begin};
      if (const std::optional<Expression>& threshold = statement.threshold) {
        property.threshold = {relation_of(threshold->op), binder.probability(threshold->operands[0], *file)};
      }
      formulas.push_back(binder.formula(*statement.body, *file));
      if (!options.conjoin) property.formula = std::make_shared<Formula>(pool, *formulas.back(), property.where);
    }
  }
  if (!options.conjoin || properties.empty()) return properties;

  for (const Node*& formula : formulas) formula = pool->negation(formula);
  const Node& all = *pool->negation(formulas.size() == 1 ? formulas.front() : pool->disjunction(formulas));
  const SourcePosition where = properties.front().where;
  return {{"constraints", "", std::nullopt, std::make_shared<Formula>(pool, all, where), where}};
}

}  // namespace crowdcheck::logic
