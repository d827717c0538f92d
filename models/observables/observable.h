// What the project knows about each observable, which is a function that formulas may apply to a crowd.
//
// The observables are listed in table-inl.h and defined in definitions/. Code that treats observables differently asks
// for their traits and hooks here, and never compares their names. docs/guides/adding-an-observable.md is the recipe.
#pragma once

#include <array>
#include <limits>
#include <optional>
#include <span>
#include <string_view>

#include "logic/vocabulary.h"
#include "models/sensing/sensors.h"

namespace crowdcheck {

class CrowdVocabulary;
struct SlotMap;

// The sorts that a crowd adds to those of the logic.
inline constexpr logic::Sorts kGroupSort = logic::kFirstCustomSort;
inline constexpr logic::Sorts kZoneSort = logic::kFirstCustomSort << 1U;
inline constexpr logic::Sorts kPointSort = logic::kFirstCustomSort << 2U;
inline constexpr logic::Sorts kObjectSort = logic::kFirstCustomSort << 3U;

struct ObservableParameter {
  logic::Sorts accepts = 0;   // Zero marks the end of the parameters.
  std::string_view expected;  // How an error message describes the argument that belongs here.
  bool is_optional = false;   // Whether a call may end before this parameter.

  [[nodiscard]] constexpr ObservableParameter optional() const { return {accepts, expected, true}; }
};

inline constexpr ObservableParameter kNumberParameter = {logic::kNumber, "a number"};
inline constexpr ObservableParameter kPersonParameter = {logic::kMember,
                                                         "a person (a name, or an id as in person(17))"};
inline constexpr ObservableParameter kPersonOrGroupParameter = {
    logic::kMember | kGroupSort, "a group or a person (a name, or an id as in person(17))"};
inline constexpr ObservableParameter kSetParameter = {logic::kSet, "a set of people"};
inline constexpr ObservableParameter kZoneParameter = {kZoneSort, "a zone"};

// The bounds of a number wherever it is defined. Both ends are included.
struct ObservableRange {
  double least;
  double most;
};

inline constexpr ObservableRange kAnyValue = {-std::numeric_limits<double>::infinity(),
                                              std::numeric_limits<double>::infinity()};
inline constexpr ObservableRange kNonNegativeValue = {0, std::numeric_limits<double>::infinity()};
inline constexpr ObservableRange kZeroToOne = {0, 1};

enum class ObservableCaching {
  kNone,      // The value is computed each time that a formula asks for it.
  kPerState,  // The value is computed once for each state, which pays if it takes a search among people or walls.
};

// What a definition declares about itself, as its `kTraits`.
struct ObservableTraits {
  std::string_view name;  // Several observables may share a name if their parameters differ.
  std::array<ObservableParameter, 4> parameters = {};
  logic::Sorts result = 0;

  // An observable whose result is a number must give both of these.
  std::optional<ObservableRange> range = std::nullopt;
  std::optional<ObservableCaching> caching = std::nullopt;

  // It depends on who walks with whom, so a recording without group labels has to infer them.
  bool needs_groups = false;

  // It is about all the members of its argument, so a report highlights them even if the argument is a zone.
  bool is_about_members = false;

  // It is the set of everyone outside its argument's group, which a search can go through without listing it.
  bool is_everyone_outside_group = false;
};

// How a second person stands and moves relative to a first.
struct RelativeMotion {
  Vec2 offset;          // In metres.
  Vec2 velocity;        // In metres per second.
  double sum_of_radii;  // In metres.
};

// One row of the table. Each hook after `install_sensor` is null unless the definition has a static function of that
// name.
struct Observable {
  ObservableTraits traits;

  // Installs the sensor that the definition names as its `Sensor`.
  sensing::SensorInstaller install_sensor = nullptr;

  // For an observable that takes a label: the entity that the label names. Throws Error if there is none.
  logic::Entity (*resolve)(const CrowdVocabulary& vocabulary, std::string_view label) = nullptr;

  // For an observable that is known once the formula is read: the term that replaces the call.
  logic::Term (*rewrite)(const CrowdVocabulary& vocabulary, const logic::Term& call) = nullptr;

  // For the least of a quantity between one person and the others of a set: that quantity for one pair, by which a
  // report finds the other person. It is infinite or NaN for a pair that does not count.
  double (*pairwise)(const RelativeMotion& pair) = nullptr;

  // For a truth value that outlasts a person's stay: the lanes in which it held when they gave up their slot.
  LaneMask (*after_leaving)(const SlotMap& slot_map, int member) = nullptr;
};

// All the observables. An observable's index is its id, as in logic::Function and logic::Term.
std::span<const Observable> observable_table();

// The observable that a term calls, or null if the term is no call.
const Observable* observable_called_by(const logic::Term& term);

// The id of the first observable of this name, for code that builds a term. Throws std::logic_error if there is none.
int observable_id(std::string_view name);

// The table as the type checker needs it, with one overload for each number of arguments that an observable takes.
const std::vector<logic::Function>& observable_signatures();

}  // namespace crowdcheck
