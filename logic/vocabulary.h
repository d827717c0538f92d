// The names and functions that formulas may use. The logic knows numbers, truth values, sets and their members;
// what those are in the world is the business of whoever supplies the vocabulary and the states.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "logic/state.h"

namespace crowdcheck::logic {

// The roles a thing can play, as bits: a zone is both a set and a place. An argument fits if it shares a bit.
using Sorts = uint32_t;
inline constexpr Sorts kNumber = 1U << 0U;
inline constexpr Sorts kTruth = 1U << 1U;
inline constexpr Sorts kSet = 1U << 2U;
inline constexpr Sorts kMember = 1U << 3U;        // What a bound variable stands for.
inline constexpr Sorts kLabel = 1U << 4U;         // A quoted string, or a constant number spelled as text.
inline constexpr Sorts kFirstOwnSort = 1U << 8U;  // A vocabulary's own sorts start here.

// A name such as `ann`, `exit`, `everyone` or a signal. `id` is the vocabulary's own, and comes back in a Term.
struct Entity {
  std::string name;
  Sorts sorts = 0;
  int id = 0;
  std::string kind;       // For messages: "person", "zone", "signal".
  bool built_in = false;  // Not the user's own, so a `const` or `let` of the same name hides it and is no duplicate.
};

struct Parameter {
  Sorts accepts = 0;
  std::string expected;  // For messages: "a person or a group".
};

// One overload of a function. A name may have several, with different numbers or sorts of parameters.
struct Function {
  std::string name;
  std::vector<Parameter> parameters;
  Sorts result = 0;
  int id = 0;
};

class Vocabulary {
 public:
  virtual ~Vocabulary() = default;

  // No two have the same name. `time` is the logic's own and is not among them.
  [[nodiscard]] virtual const std::vector<Entity>& entities() const = 0;
  [[nodiscard]] virtual const std::vector<Function>& functions() const = 0;

  // A function whose one parameter is a kLabel, such as person(17), names an entity and is resolved here once.
  // Throws Error, without a position, if there is no such entity.
  [[nodiscard]] virtual Entity resolve(const Function& function, std::string_view label) const = 0;

  // Each name and call that a formula uses goes through here, inner ones first. A vocabulary may get ready for it, or
  // put a simpler term in its place. Throws Error, without a position, if it cannot be observed.
  [[nodiscard]] virtual Term admit(Term term) const { return term; }
};

}  // namespace crowdcheck::logic
