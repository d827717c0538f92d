// The words that formulas use for a crowd: its people, groups and zones, and the functions of
// docs/reference/language.md.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "base/error.h"
#include "logic/vocabulary.h"
#include "simulator/scene.h"

namespace crowdcheck {

namespace sensing {
class Instruments;
struct Premises;
}  // namespace sensing

// The `id` of each logic::Function.
enum class Observable {
  kPerson,
  kPoint,
  kGroup,
  kCompanions,
  kStrangers,
  kX,
  kY,
  kVx,
  kVy,
  kSpeed,
  kDist,
  kNearest,
  kGap,
  kWallGap,
  kTtc,
  kInside,
  kPresent,
  kArrived,
  kSize,
  kSpread,
  kZoneDensity,
  kDensity,
  kPressure,
  kAmong,
  kOwner,
  kSeen,
  kAnomaly,
  kCoverage,  // These two are names and not functions; admit() makes calls of them.
  kPeopleCoverage,
};

// What a role answers to. A role is one person, whose slot then has the role's number, or a whole crowd.
struct RoleNames {
  std::string person;  // Empty for a crowd; the others are empty for none.
  std::string crowd;
  std::string group;
  std::vector<std::string> tags;
  SourcePosition where;
};

// The people of a scene, then its crowds.
std::vector<RoleNames> role_names(const Scene& scene);

class CrowdVocabulary : public logic::Vocabulary {
 public:
  // What an entity stands for.
  struct Meaning {
    enum class Kind { kEveryone, kPerson, kRoles, kZone, kObject, kSensed };
    Kind kind = Kind::kEveryone;
    std::vector<int> indices;  // The slot, the roles in ascending order, the zone, the object or the Observable.
  };

  static constexpr int kEveryone = 0;  // The entity.

  // Throws Error if one name is given to two things.
  CrowdVocabulary(std::span<const RoleNames> roles, std::span<const Zone> zones);

  [[nodiscard]] const std::vector<logic::Entity>& entities() const override { return entities_; }
  [[nodiscard]] const std::vector<logic::Function>& functions() const override;
  [[nodiscard]] logic::Entity resolve(const logic::Function& function, std::string_view label) const override;
  [[nodiscard]] logic::Term admit(logic::Term term) const override;

  // For the planner: `user` is slot 0, `party` the first `members` slots and `goal` a zone. These three replace
  // whatever had their names.
  void name_party(int members, int goal_zone);

  // Adds the scene's objects, and lets formulas ask for its sensors. Throws Error if an object's name is taken.
  void equip(const sensing::Premises& premises);
  [[nodiscard]] sensing::Instruments* instruments() const { return instruments_.get(); }  // Null until then.

  [[nodiscard]] const Meaning& meaning(int entity) const { return meanings_[static_cast<size_t>(entity)]; }

 private:
  void add(const std::string& name, const std::string& kind, logic::Sorts sorts, Meaning::Kind meaning, size_t index,
           const SourcePosition& where);

  [[nodiscard]] logic::Entity owner_of(size_t object) const;

  std::shared_ptr<sensing::Instruments> instruments_;
  std::vector<logic::Entity> entities_;
  std::vector<Meaning> meanings_;
  std::map<std::string, size_t, std::less<>> by_name_;
};

}  // namespace crowdcheck
