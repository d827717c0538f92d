#include "models/crowd_vocabulary.h"

#include <fmt/core.h>

#include <numeric>
#include <set>

#include "models/sensing/instruments.h"

namespace crowdcheck {
namespace {

using logic::kMember;
using logic::kNumber;
using logic::kSet;
using logic::kTruth;

constexpr logic::Sorts kGroupSort = logic::kFirstOwnSort;
constexpr logic::Sorts kZoneSort = logic::kFirstOwnSort << 1U;
constexpr logic::Sorts kPointSort = logic::kFirstOwnSort << 2U;
constexpr logic::Sorts kObjectSort = logic::kFirstOwnSort << 3U;

std::vector<logic::Function> crowd_functions() {
  const logic::Parameter number = {kNumber, "a number"};
  const logic::Parameter person = {kMember, "a person (a name, or an id as in person(17))"};
  const logic::Parameter who = {kMember | kGroupSort, "a group or a person (a name, or an id as in person(17))"};
  const logic::Parameter place = {kMember | kGroupSort | kZoneSort | kPointSort | kObjectSort,
                                  "a person, group, zone, object or point"};
  const logic::Parameter zone = {kZoneSort, "a zone"};
  const logic::Parameter object = {kObjectSort, "an object"};
  const logic::Parameter set = {kSet, "a set of people"};
  const auto function = [](std::string name, std::vector<logic::Parameter> parameters, logic::Sorts result,
                           Observable id) {
    return logic::Function{std::move(name), std::move(parameters), result, static_cast<int>(id)};
  };
  using enum Observable;
  return {
      function("person", {{logic::kLabel, "an id"}}, kMember, kPerson),
      function("point", {number, number}, kPointSort, kPoint),
      function("group", {person}, kSet | kGroupSort, kGroup),
      function("companions", {person}, kSet | kGroupSort, kCompanions),
      function("strangers", {person}, kSet, kStrangers),
      function("x", {who}, kNumber, kX),
      function("y", {who}, kNumber, kY),
      function("vx", {who}, kNumber, kVx),
      function("vy", {who}, kNumber, kVy),
      function("speed", {who}, kNumber, kSpeed),
      function("dist", {place, place}, kNumber, kDist),
      function("nearest", {person}, kNumber, kNearest),
      function("nearest", {person, set}, kNumber, kNearest),
      function("gap", {person}, kNumber, kGap),
      function("gap", {person, set}, kNumber, kGap),
      function("wall_gap", {person}, kNumber, kWallGap),
      function("ttc", {person}, kNumber, kTtc),
      function("ttc", {person, set}, kNumber, kTtc),
      function("inside", {who, zone}, kTruth, kInside),
      function("present", {{kMember | kObjectSort, "an object or " + person.expected}}, kTruth, kPresent),
      function("arrived", {person}, kTruth, kArrived),
      function("size", {set}, kNumber, kSize),
      function("spread", {set}, kNumber, kSpread),
      function("density", {zone}, kNumber, kZoneDensity),
      function("density", {person}, kNumber, kDensity),
      function("density", {person, number}, kNumber, kDensity),
      function("pressure", {person}, kNumber, kPressure),
      function("among", {person, set}, kTruth, kAmong),
      function("owner", {object}, kMember, kOwner),
      function("seen", {person}, kTruth, kSeen),
      function("anomaly", {person}, kNumber, kAnomaly),
      function("coverage", {}, kNumber, kCoverage),
      function("people_coverage", {}, kNumber, kPeopleCoverage),
  };
}

}  // namespace

std::vector<RoleNames> role_names(const Scene& scene) {
  std::vector<RoleNames> roles;
  for (const Person& person : scene.people) roles.push_back({person.name, "", person.group, person.tags, person.where});
  for (const Crowd& crowd : scene.crowds) roles.push_back({"", crowd.name, crowd.group, crowd.tags, crowd.where});
  return roles;
}

CrowdVocabulary::CrowdVocabulary(std::span<const RoleNames> roles, std::span<const Zone> zones) {
  using Kind = Meaning::Kind;
  add("everyone", "built-in set", kSet, Kind::kEveryone, 0, {});
  for (size_t k = 0; k < zones.size(); ++k)
    add(zones[k].name, "zone", kSet | kZoneSort, Kind::kZone, k, zones[k].where);
  std::set<std::string> whole_crowds;  // In a recording, each person brings the name of their crowd.
  for (size_t k = 0; k < roles.size(); ++k) {
    const RoleNames& role = roles[k];
    add(role.person, "person", kMember, Kind::kPerson, k, role.where);
    if (role.person.empty() && !whole_crowds.insert(role.crowd).second) {
      throw Error(role.where, fmt::format("two crowds are named '{}'", role.crowd));
    }
    add(role.crowd, "crowd", kSet, Kind::kRoles, k, role.where);
    add(role.group, "group", kSet | kGroupSort, Kind::kRoles, k, role.where);
    for (const std::string& tag : role.tags) add(tag, "tag", kSet, Kind::kRoles, k, role.where);
  }
}

void CrowdVocabulary::add(const std::string& name, const std::string& kind, logic::Sorts sorts, Meaning::Kind meaning,
                          size_t index, const SourcePosition& where) {
  if (name.empty()) return;
  const auto [entry, is_new] = by_name_.try_emplace(name, entities_.size());
  if (is_new) {
    entities_.push_back({name, sorts, static_cast<int>(entry->second), kind});
    meanings_.push_back({meaning, {}});
  } else if (const std::string& taken = entities_[entry->second].kind;
             taken != kind || meaning != Meaning::Kind::kRoles) {
    throw Error(where, fmt::format("this {} is named '{}', which already names a {}; people, groups, crowds, tags, "
                                   "objects and zones each need a name of their own",
                                   kind, name, taken));
  }
  std::vector<int>& indices = meanings_[entry->second].indices;
  if (indices.empty() || indices.back() != static_cast<int>(index)) indices.push_back(static_cast<int>(index));
}

void CrowdVocabulary::name_party(int members, int goal_zone) {
  const auto define = [&](const std::string& name, const std::string& kind, logic::Sorts sorts, Meaning meaning) {
    const size_t index = by_name_.try_emplace(name, entities_.size()).first->second;
    entities_.resize(std::max(entities_.size(), index + 1));
    meanings_.resize(entities_.size());
    entities_[index] = {name, sorts, static_cast<int>(index), kind};
    meanings_[index] = std::move(meaning);
  };
  std::vector<int> party(static_cast<size_t>(members));
  std::iota(party.begin(), party.end(), 0);
  define("user", "person", kMember, {Meaning::Kind::kPerson, {0}});
  define("party", "group", kSet | kGroupSort, {Meaning::Kind::kRoles, party});
  define("goal", "zone", kSet | kZoneSort, {Meaning::Kind::kZone, {goal_zone}});
}

void CrowdVocabulary::equip(const sensing::Premises& premises) {
  instruments_ = std::make_shared<sensing::Instruments>(premises);
  const std::vector<Object>& objects = premises.scene->objects;
  for (size_t k = 0; k < objects.size(); ++k) {
    add(objects[k].name, "object", kObjectSort, Meaning::Kind::kObject, k, objects[k].where);
  }
  // A scene's own use of these names goes first.
  for (const auto& [name, observable] :
       {std::pair("coverage", Observable::kCoverage), {"people_coverage", Observable::kPeopleCoverage}}) {
    if (by_name_.contains(name)) continue;
    add(name, "built-in number", kNumber, Meaning::Kind::kSensed, static_cast<size_t>(observable), {});
    entities_.back().built_in = true;
  }
}

logic::Entity CrowdVocabulary::owner_of(size_t object) const {
  const Object& owned = instruments_->scene().objects[object];
  try {
    return resolve(functions().front(), owned.owner);
  } catch (const Error& error) {
    throw Error(fmt::format("the owner of '{}' must be in the scene, or in view where a run starts; {}", owned.name,
                            error.what()));
  }
}

logic::Term CrowdVocabulary::admit(logic::Term term) const {
  using TermKind = logic::Term::Kind;
  if (!instruments_) return term;
  if (term.kind == TermKind::kEntity && meaning(term.id).kind == Meaning::Kind::kSensed) {
    return admit({TermKind::kCall, meaning(term.id).indices[0], {}});
  }
  if (term.kind == TermKind::kEntity && meaning(term.id).kind == Meaning::Kind::kObject) {
    const auto object = static_cast<size_t>(meaning(term.id).indices[0]);
    const bool follows_owner = instruments_->scene().objects[object].in_passing;
    instruments_->require_object(object, follows_owner ? meaning(owner_of(object).id).indices[0] : -1);
  }
  if (term.kind != TermKind::kCall) return term;
  const auto called = static_cast<Observable>(term.id);
  if (called == Observable::kSeen || called == Observable::kCoverage || called == Observable::kPeopleCoverage)
    instruments_->require_cameras();
  if (called == Observable::kAnomaly) instruments_->require_detector();
  if (called != Observable::kOwner) return term;
  return {TermKind::kEntity, owner_of(static_cast<size_t>(meaning(term.arguments[0].id).indices[0])).id, {}};
}

const std::vector<logic::Function>& CrowdVocabulary::functions() const {
  static const std::vector<logic::Function> kFunctions = crowd_functions();
  return kFunctions;
}

logic::Entity CrowdVocabulary::resolve(const logic::Function& /*function*/, std::string_view label) const {
  const auto found = by_name_.find(label);
  if (found != by_name_.end() && entities_[found->second].sorts == kMember) return entities_[found->second];
  std::vector<std::string> ids;
  for (const logic::Entity& entity : entities_) {
    if (entity.sorts == kMember) ids.push_back(entity.name);
  }
  throw Error(fmt::format("there is no person with the id '{}'{}", label, did_you_mean(label, ids)));
}

}  // namespace crowdcheck
