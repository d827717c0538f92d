#include "models/observables/crowd_vocabulary.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "models/observables/observable.h"
#include "models/sensing/installed_sensors.h"

namespace crowdcheck {

std::vector<RoleNames> role_names(const Scene& scene) {
  std::vector<RoleNames> roles;
  for (const Person& person : scene.people) roles.push_back({person.name, "", person.group, person.tags, person.where});
  for (const Crowd& crowd : scene.crowds) roles.push_back({"", crowd.name, crowd.group, crowd.tags, crowd.where});
  return roles;
}

CrowdVocabulary::CrowdVocabulary(std::span<const RoleNames> roles, std::span<const Zone> zones) {
  using Kind = Referent::Kind;
  add_entity("everyone", "built-in set", logic::kSet, Kind::kEveryone, 0, {});
  for (size_t k = 0; k < zones.size(); ++k)
    add_entity(zones[k].name, "zone", logic::kSet | kZoneSort, Kind::kZone, k, zones[k].where);
  std::set<std::string> whole_crowds;  // In a recording, many people may carry the name of one crowd.
  for (size_t k = 0; k < roles.size(); ++k) {
    const RoleNames& role = roles[k];
    add_entity(role.person, "person", logic::kMember, Kind::kPerson, k, role.where);
    if (role.person.empty() && !whole_crowds.insert(role.crowd).second) {
      throw Error(role.where, fmt::format("two crowds are named '{}'", role.crowd));
    }
    add_entity(role.crowd, "crowd", logic::kSet, Kind::kRoles, k, role.where);
    add_entity(role.group, "group", logic::kSet | kGroupSort, Kind::kRoles, k, role.where);
    for (const std::string& tag : role.tags) add_entity(tag, "tag", logic::kSet, Kind::kRoles, k, role.where);
  }
}

void CrowdVocabulary::add_entity(const std::string& name, const std::string& kind, logic::Sorts sorts,
                                 Referent::Kind referent_kind, size_t index, const SourcePosition& where) {
  if (name.empty()) return;
  const auto [entry, is_new] = entity_by_name_.try_emplace(name, entities_.size());
  if (is_new) {
    entities_.push_back({name, sorts, static_cast<int>(entry->second), kind});
    referents_.push_back({referent_kind, {}});
  } else if (const std::string& taken = entities_[entry->second].kind;
             taken != kind || referent_kind != Referent::Kind::kRoles) {
    throw Error(where, fmt::format("this {} is named '{}', which already names a {}; people, groups, crowds, tags, "
                                   "objects and zones each need a name of their own",
                                   kind, name, taken));
  }
  std::vector<int>& indices = referents_[entry->second].indices;
  if (indices.empty() || indices.back() != static_cast<int>(index)) indices.push_back(static_cast<int>(index));
}

void CrowdVocabulary::add_planner_names(int members, int goal_zone) {
  const auto define = [&](const std::string& name, const std::string& kind, logic::Sorts sorts, Referent meaning) {
    const size_t index = entity_by_name_.try_emplace(name, entities_.size()).first->second;
    entities_.resize(std::max(entities_.size(), index + 1));
    referents_.resize(entities_.size());
    entities_[index] = {name, sorts, static_cast<int>(index), kind};
    referents_[index] = std::move(meaning);
  };
  std::vector<int> party(static_cast<size_t>(members));
  std::iota(party.begin(), party.end(), 0);
  define("user", "person", logic::kMember, {Referent::Kind::kPerson, {0}});
  define("party", "group", logic::kSet | kGroupSort, {Referent::Kind::kRoles, party});
  define("goal", "zone", logic::kSet | kZoneSort, {Referent::Kind::kZone, {goal_zone}});
}

void CrowdVocabulary::attach_scene(const sensing::SensorContext& sensor_context) {
  installed_sensors_ = std::make_shared<sensing::InstalledSensors>(sensor_context);
  const std::vector<SceneObject>& objects = sensor_context.scene->objects;
  for (size_t k = 0; k < objects.size(); ++k) {
    add_entity(objects[k].name, "object", kObjectSort, Referent::Kind::kObject, k, objects[k].where);
  }
  // An observable that takes no arguments is also a name, unless the scene uses that name itself.
  for (const logic::Function& function : observable_signatures()) {
    if (!function.parameters.empty() || entity_by_name_.contains(function.name)) continue;
    add_entity(function.name, function.result_sorts == logic::kNumber ? "built-in number" : "built-in name",
               function.result_sorts, Referent::Kind::kObservable, static_cast<size_t>(function.id), {});
    entities_.back().built_in = true;
  }
}

logic::Entity CrowdVocabulary::owner_of(size_t object) const {
  const SceneObject& owned = installed_sensors_->scene().objects[object];
  try {
    return resolve(*std::ranges::find(functions(), observable_id("person"), &logic::Function::id), owned.owner);
  } catch (const Error& error) {
    throw Error(fmt::format("the owner of '{}' must be in the scene, or in view where a run starts; {}", owned.name,
                            error.what()));
  }
}

logic::Term CrowdVocabulary::prepare_term(logic::Term term) const {
  using TermKind = logic::Term::Kind;
  if (!installed_sensors_) return term;
  if (term.kind == TermKind::kEntity && referent(term.id).kind == Referent::Kind::kObservable) {
    return prepare_term({TermKind::kCall, referent(term.id).indices[0], {}});
  }
  if (term.kind == TermKind::kEntity && referent(term.id).kind == Referent::Kind::kObject) {
    const auto object = static_cast<size_t>(referent(term.id).indices[0]);
    const bool follows_owner = installed_sensors_->scene().objects[object].dropped_in_passing;
    installed_sensors_->require_object(object, follows_owner ? referent(owner_of(object).id).indices[0] : -1);
  }
  const Observable* const called = observable_called_by(term);
  if (called == nullptr) return term;
  if (called->install_sensor != nullptr) installed_sensors_->require(called->install_sensor);
  return called->rewrite != nullptr ? called->rewrite(*this, term) : term;
}

const std::vector<logic::Function>& CrowdVocabulary::functions() const { return observable_signatures(); }

logic::Entity CrowdVocabulary::resolve(const logic::Function& function, std::string_view label) const {
  return observable_table()[static_cast<size_t>(function.id)].resolve(*this, label);
}

logic::Entity CrowdVocabulary::person_with_id(std::string_view id) const {
  const auto found = entity_by_name_.find(id);
  if (found != entity_by_name_.end() && entities_[found->second].sorts == logic::kMember)
    return entities_[found->second];
  std::vector<std::string> ids;
  for (const logic::Entity& entity : entities_) {
    if (entity.sorts == logic::kMember) ids.push_back(entity.name);
  }
  throw Error(fmt::format("there is no person with the id '{}'{}", id, did_you_mean(id, ids)));
}

}  // namespace crowdcheck
