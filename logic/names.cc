#include "logic/names.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"

namespace crowdcheck::logic {
namespace {

template <typename Value>
Value value_or_empty(const std::map<std::string, Value>& map, const std::string& name) {
  const auto entry = map.find(name);
  return entry == map.end() ? Value{} : entry->second;
}

void refuse_duplicate_parameters(const Definition& definition) {
  std::map<std::string, int> uses;
  for (const Expression& parameter : definition.statement->parameters) {
    if (++uses[parameter.name] > 1) {
      throw Error({definition.file->source, parameter.begin},
                  fmt::format("there is already a parameter '{}'", parameter.name));
    }
  }
}

[[noreturn]] void refuse_duplicate(const Definition& later, const Definition& earlier) {
  throw Error(later.where(), fmt::format("'{}' is already defined at {}:{}", later.name(), earlier.file->source->name,
                                         earlier.where().line()));
}

// Finds the one entity whose name matches when case is ignored, or returns null. This applies only to a vocabulary of
// numbers alone, which comes from the headings of a table, whose case is seldom the user's choice. Where there are
// sets, an unknown name may be an unbound variable instead.
const Entity* number_in_any_case(const Vocabulary& vocabulary, const std::string& name) {
  const std::vector<Entity>& all = vocabulary.entities();
  if (std::ranges::any_of(all, [](const Entity& one) { return one.sorts != kNumber; })) return nullptr;
  const std::string wanted = lower_case(name);
  const auto fits = [&](const Entity& one) { return lower_case(one.name) == wanted; };
  return std::ranges::count_if(all, fits) == 1 ? &*std::ranges::find_if(all, fits) : nullptr;
}

}  // namespace

Names::Names(const ParsedSources& parsed, const Vocabulary& vocabulary) : parsed_(parsed), vocabulary_(vocabulary) {
  for (const Entity& entity : vocabulary.entities()) entities_[entity.name] = &entity;
  for (const Definition& definition : parsed.definitions()) declare(definition);
  parsed.throw_if_incomplete();
}

void Names::declare(const Definition& definition) {
  const std::string& name = definition.name();
  refuse_duplicate_parameters(definition);
  if (definition.file->library) {
    for (const Definition* other : libraries_[name]) {
      if (other->file == definition.file) refuse_duplicate(definition, *other);
    }
    libraries_[name].push_back(&definition);
    return;
  }
  if (const Entity* entity = value_or_empty(entities_, name); entity != nullptr && !entity->built_in) {
    throw Error(definition.where(), fmt::format("the name '{0}' is taken by the {1} '{0}'", name, entity->kind));
  }
  if (const auto [entry, fresh] = users_.emplace(name, &definition); !fresh) {
    refuse_duplicate(definition, *entry->second);
  }
}

void Names::check_overrides() const {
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

const Definition* Names::in_library(const std::string& name, bool called, const File& file, size_t offset) const {
  std::vector<const Definition*> found = value_or_empty(libraries_, name);
  std::erase_if(found, [&](const Definition* definition) { return definition->is_function() != called; });
  if (const auto own = std::ranges::find(found, &file, &Definition::file); own != found.end()) return *own;
  if (found.size() > 1) {
    throw Error({file.source, offset}, fmt::format("'{}' is defined in both {} and {}; define the one you mean", name,
                                                   found[0]->file->source->name, found[1]->file->source->name));
  }
  return found.empty() ? nullptr : found.front();
}

Meaning Names::find(const std::string& name, bool called, const File& file, size_t offset) const {
  Meaning meaning;
  const Definition* users = value_or_empty(users_, name);
  const Entity* entity = called ? nullptr : value_or_empty(entities_, name);
  if (!file.library && users != nullptr && users->is_function() == called) {
    meaning.definition = users;
  } else if (file.library || entity == nullptr || entity->built_in) {
    meaning.definition = in_library(name, called, file, offset);
    const bool constant = meaning.definition != nullptr && meaning.definition->is_constant();
    if (constant && users != nullptr && users->is_constant()) meaning.definition = users;
  }
  if (meaning.definition != nullptr) return meaning;
  meaning.entity = entity != nullptr || called ? entity : number_in_any_case(vocabulary_, name);
  for (const Function& function : vocabulary_.functions()) {
    if (called && function.name == name) meaning.overloads.push_back(&function);
  }
  return meaning;
}

std::vector<std::string> Names::known(bool called) const {
  std::vector<std::string> names;
  for (const Definition& definition : parsed_.definitions()) {
    if (definition.is_function() == called) names.push_back(definition.name());
  }
  if (called) {
    for (const Function& function : vocabulary_.functions()) names.push_back(function.name);
    names.insert(names.end(), {"abs", "sqrt", "min", "max"});
  } else {
    for (const Entity& entity : vocabulary_.entities()) names.push_back(entity.name);
    names.insert(names.end(), {"time", "true", "false"});
  }
  return names;
}

}  // namespace crowdcheck::logic
