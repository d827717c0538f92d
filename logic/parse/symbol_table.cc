#include "logic/parse/symbol_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text/text.h"

namespace crowdcheck::logic {
namespace {

template <typename Value>
Value value_or_empty(const std::map<std::string, Value>& map, const std::string& name) {
  const auto entry = map.find(name);
  return entry == map.end() ? Value{} : entry->second;
}

void reject_duplicate_parameters(const Definition& definition) {
  std::map<std::string, int> uses;
  for (const Expression& parameter : definition.statement->parameters) {
    if (++uses[parameter.name] > 1) {
      throw Error({definition.file->source, parameter.begin},
                  fmt::format("there is already a parameter '{}'", parameter.name));
    }
  }
}

[[noreturn]] void throw_duplicate_definition(const Definition& later, const Definition& earlier) {
  throw Error(later.where(), fmt::format("'{}' is already defined at {}:{}", later.name(), earlier.file->source->name,
                                         earlier.where().line()));
}

// Finds the one entity whose name matches when case is ignored, or returns null. This applies only to a vocabulary of
// numbers alone, which comes from the headings of a table, whose case is seldom the user's choice. Where there are
// sets, an unknown name may be an unbound variable instead.
const Entity* find_signal_ignoring_case(const Vocabulary& vocabulary, const std::string& name) {
  const std::vector<Entity>& all = vocabulary.entities();
  if (std::ranges::any_of(all, [](const Entity& one) { return one.sorts != kNumber; })) return nullptr;
  const std::string wanted = lower_case(name);
  const auto fits = [&](const Entity& one) { return lower_case(one.name) == wanted; };
  return std::ranges::count_if(all, fits) == 1 ? &*std::ranges::find_if(all, fits) : nullptr;
}

}  // namespace

SymbolTable::SymbolTable(const ParsedSources& parsed, const Vocabulary& vocabulary)
    : parsed_(parsed), vocabulary_(vocabulary) {
  for (const Entity& entity : vocabulary.entities()) entities_[entity.name] = &entity;
  for (const Definition& definition : parsed.definitions()) declare(definition);
  parsed.throw_if_incomplete();
}

void SymbolTable::declare(const Definition& definition) {
  const std::string& name = definition.name();
  reject_duplicate_parameters(definition);
  if (definition.file->is_library) {
    for (const Definition* other : library_definitions_[name]) {
      if (other->file == definition.file) throw_duplicate_definition(definition, *other);
    }
    library_definitions_[name].push_back(&definition);
    return;
  }
  if (const Entity* entity = value_or_empty(entities_, name); entity != nullptr && !entity->built_in) {
    throw Error(definition.where(), fmt::format("the name '{0}' is taken by the {1} '{0}'", name, entity->kind));
  }
  if (const auto [entry, fresh] = user_definitions_.emplace(name, &definition); !fresh) {
    throw_duplicate_definition(definition, *entry->second);
  }
}

void SymbolTable::check_overrides() const {
  std::vector<std::string> constants;
  for (const Definition& definition : parsed_.definitions()) {
    if (definition.is_constant()) constants.push_back(definition.name());
  }
  for (const auto& [name, value] : parsed_.options().constants) {
    if (std::ranges::find(constants, name) == constants.end()) {
      throw Error(
          fmt::format("a value is given for '{}', but no 'const' declares it{}", name, did_you_mean(name, constants)));
    }
    if (std::isnan(value)) throw Error(fmt::format("the value given for the constant '{}' is not a number", name));
  }
}

const Definition* SymbolTable::find_in_library(const std::string& name, bool is_call, const ParsedFile& file,
                                               size_t offset) const {
  std::vector<const Definition*> found = value_or_empty(library_definitions_, name);
  std::erase_if(found, [&](const Definition* definition) { return definition->is_function() != is_call; });
  if (const auto own = std::ranges::find(found, &file, &Definition::file); own != found.end()) return *own;
  if (found.size() > 1) {
    throw Error({file.source, offset}, fmt::format("'{}' is defined in both {} and {}; define the one you mean", name,
                                                   found[0]->file->source->name, found[1]->file->source->name));
  }
  return found.empty() ? nullptr : found.front();
}

Symbol SymbolTable::find(const std::string& name, bool is_call, const ParsedFile& file, size_t offset) const {
  Symbol symbol;
  const Definition* user_definition = value_or_empty(user_definitions_, name);
  const Entity* entity = is_call ? nullptr : value_or_empty(entities_, name);
  if (!file.is_library && user_definition != nullptr && user_definition->is_function() == is_call) {
    symbol.definition = user_definition;
  } else if (file.is_library || entity == nullptr || entity->built_in) {
    symbol.definition = find_in_library(name, is_call, file, offset);
    const bool constant = symbol.definition != nullptr && symbol.definition->is_constant();
    if (constant && user_definition != nullptr && user_definition->is_constant()) symbol.definition = user_definition;
  }
  if (symbol.definition != nullptr) return symbol;
  symbol.entity = entity != nullptr || is_call ? entity : find_signal_ignoring_case(vocabulary_, name);
  for (const Function& function : vocabulary_.functions()) {
    if (is_call && function.name == name) symbol.overloads.push_back(&function);
  }
  return symbol;
}

std::vector<std::string> SymbolTable::known_names(bool is_call) const {
  std::vector<std::string> names;
  for (const Definition& definition : parsed_.definitions()) {
    if (definition.is_function() == is_call) names.push_back(definition.name());
  }
  if (is_call) {
    for (const Function& function : vocabulary_.functions()) names.push_back(function.name);
    names.insert(names.end(), {"abs", "sqrt", "min", "max"});
  } else {
    for (const Entity& entity : vocabulary_.entities()) names.push_back(entity.name);
    names.insert(names.end(), {"time", "true", "false"});
  }
  return names;
}

}  // namespace crowdcheck::logic
