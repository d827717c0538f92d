// The names that formulas may use for a crowd: its people, groups, crowds, tags, zones and objects, and the
// observables.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "base/error.h"
#include "logic/vocabulary.h"
#include "simulator/scene/scene.h"

namespace crowdcheck {

namespace sensing {
class InstalledSensors;
struct SensorContext;
}  // namespace sensing

// The names that refer to one role. A role is either one person, whose slot then has the role's number, or a whole
// crowd.
struct RoleNames {
  std::string person;  // This is empty for a crowd. The others are empty if the role has none.
  std::string crowd;
  std::string group;
  std::vector<std::string> tags;
  SourcePosition where;
};

// The roles of a scene: first its people, and then its crowds.
std::vector<RoleNames> role_names(const Scene& scene);

class CrowdVocabulary : public logic::Vocabulary {
 public:
  // What an entity stands for.
  struct Referent {
    enum class Kind { kEveryone, kPerson, kRoles, kZone, kObject, kObservable };
    Kind kind = Kind::kEveryone;
    std::vector<int> indices;  // The slot, the roles in ascending order, the zone, the object or the observable.
  };

  static constexpr int kEveryone = 0;  // The id of the entity `everyone`.

  // Throws Error if one name is given to two things.
  CrowdVocabulary(std::span<const RoleNames> roles, std::span<const Zone> zones);

  [[nodiscard]] const std::vector<logic::Entity>& entities() const override { return entities_; }
  [[nodiscard]] const std::vector<logic::Function>& functions() const override;
  [[nodiscard]] logic::Entity resolve(const logic::Function& function, std::string_view label) const override;
  [[nodiscard]] logic::Term prepare_term(logic::Term term) const override;

  // Adds the names of the planner's constraints: `user` is slot 0, `party` is the first `members` slots and `goal` is a
  // zone. They replace whatever had these names.
  void add_planner_names(int members, int goal_zone);

  // Adds the scene's objects, and lets formulas use its sensors. Throws Error if an object's name is taken.
  void attach_scene(const sensing::SensorContext& sensor_context);

  // This is null until attach_scene() has been called.
  [[nodiscard]] sensing::InstalledSensors* installed_sensors() const { return installed_sensors_.get(); }

  [[nodiscard]] const Referent& referent(int entity) const { return referents_[static_cast<size_t>(entity)]; }

  // Both throw Error, without a position, if there is no such person.
  [[nodiscard]] logic::Entity person_with_id(std::string_view id) const;
  [[nodiscard]] logic::Entity owner_of(size_t object) const;

 private:
  void add_entity(const std::string& name, const std::string& kind, logic::Sorts sorts, Referent::Kind referent_kind,
                  size_t index, const SourcePosition& where);

  std::shared_ptr<sensing::InstalledSensors> installed_sensors_;
  std::vector<logic::Entity> entities_;
  std::vector<Referent> referents_;
  std::map<std::string, size_t, std::less<>> entity_by_name_;
};

}  // namespace crowdcheck
