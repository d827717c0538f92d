// The interface through which monitors read one state of kLanes runs.
#pragma once

#include <span>
#include <vector>

#include "base/lanes.h"

namespace crowdcheck::logic {

// A type-checked use of the vocabulary, such as gap(p, strangers(p)).
struct Term {
  enum class Kind {
    kEntity,    // `id` is the Entity's.
    kCall,      // `id` is the Function's; it has `arguments`.
    kVariable,  // `id` indexes TermScope::bound_members.
    kOperand,   // A numeric argument, which the logic has evaluated. `id` indexes TermScope::operands.
  };
  Kind kind = Kind::kEntity;
  int id = 0;
  std::vector<Term> arguments;

  friend bool operator==(const Term&, const Term&) = default;
};

// The values of a term's variables and numeric arguments. One call evaluates the term for many rows, which differ only
// in the member that one variable stands for. So `forall p in everyone: nearest(p) > 1` costs one virtual call for each
// state, and not one for each person.
struct TermScope {
  std::span<const int> bound_members;  // The member that each variable stands for.
  // The variable that takes its member from row_members instead, or -1 if there is just one row.
  int row_variable = -1;
  std::span<const int> row_members;
  std::span<const std::span<const Numbers>> operands;  // Each has a value for each row, or one for all rows.

  [[nodiscard]] int member(int variable, size_t row) const {
    return variable == row_variable ? row_members[row] : bound_members[static_cast<size_t>(variable)];
  }
  [[nodiscard]] const Numbers& operand(int id, size_t row) const {
    const std::span<const Numbers> values = operands[static_cast<size_t>(id)];
    return values[values.size() == 1 ? 0 : row];
  }
};

// The members of a set at one state. Members are numbered from 0, and a number means the same member throughout a run.
struct SetMembers {
  std::vector<int> ids;         // In ascending order.
  std::vector<LaneMask> lanes;  // The lanes in which ids[k] is in the set; never 0.
};

// The methods are not const, so that an implementation may cache its results until its state changes.
class State {
 public:
  virtual ~State() = default;

  // Evaluates a term of sort kNumber into one value for each row, which is NaN where the term is undefined.
  virtual void numbers(const Term& term, const TermScope& scope, std::span<Numbers> out) = 0;

  // Evaluates a term of sort kTruth into one mask for each row.
  virtual void truths(const Term& term, const TermScope& scope, std::span<LaneMask> out) = 0;

  // Evaluates a term of sort kSet in a scope of one row. Overwrites `out`.
  virtual void members(const Term& set, const TermScope& scope, SetMembers& out) = 0;

  // Lists, in ascending order, everyone who could be in `set` at any state of these runs, whatever its variables stand
  // for. A quantifier over a temporal formula keeps a copy of that formula for each of them. Overwrites `out`.
  virtual void candidates(const Term& set, std::vector<int>& out) = 0;
};

}  // namespace crowdcheck::logic
