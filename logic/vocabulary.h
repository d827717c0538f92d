// The names and functions that formulas may use. The logic itself knows only numbers, truth values, sets and their
// members. Whoever supplies the vocabulary and the states decides what those mean in the world.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "logic/state.h"

namespace crowdcheck::logic {

// The sorts (types) of a value, as bits. A value may have several: a zone is both a set and a place. An argument fits a
// parameter if they have a bit in common.
using Sorts = uint32_t;
inline constexpr Sorts kNumber = 1U << 0U;
inline constexpr Sorts kTruth = 1U << 1U;
inline constexpr Sorts kSet = 1U << 2U;
inline constexpr Sorts kMember = 1U << 3U;           // A member of a set, such as a bound variable.
inline constexpr Sorts kLabel = 1U << 4U;            // A quoted string, or a constant number taken as text.
inline constexpr Sorts kFirstCustomSort = 1U << 8U;  // A vocabulary's own sorts start here.

// Something that has a name, such as `ann`, `exit`, `everyone` or a signal. The vocabulary chooses `id`, and the State
// gets it back in a Term.
struct Entity {
  std::string name;
  Sorts sorts = 0;
  int id = 0;
  std::string kind;  // For messages: "person", "zone", "signal".
  // A `const` or `let` may hide a built-in name, while reusing any other name is an error.
  bool built_in = false;
};

struct FunctionParameter {
  Sorts accepted_sorts = 0;
  std::string description;  // For messages: "a person or a group".
};

// One overload of a function. A name may have several, with different numbers or sorts of parameters.
struct Function {
  std::string name;
  std::vector<FunctionParameter> parameters;
  Sorts result_sorts = 0;
  int id = 0;
};

class Vocabulary {
 public:
  virtual ~Vocabulary() = default;

  // No two entities have the same name. `time` belongs to the logic and is not among them.
  [[nodiscard]] virtual const std::vector<Entity>& entities() const = 0;
  [[nodiscard]] virtual const std::vector<Function>& functions() const = 0;

  // A function whose only parameter is a kLabel, such as person(17), names an entity. This finds the entity when the
  // formula is bound. Throws Error, without a position, if there is no such entity.
  [[nodiscard]] virtual Entity resolve(const Function& function, std::string_view label) const = 0;

  // The binder passes each name and call of a formula through this, inner ones first. A vocabulary may set up what the
  // term needs, or return a simpler term to use instead. Throws Error, without a position, if the term cannot be
  // observed.
  [[nodiscard]] virtual Term prepare_term(Term term) const { return term; }
};

}  // namespace crowdcheck::logic
