// What the monitors ask of one state of kLanes runs.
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
    kVariable,  // `id` indexes Scope::bound.
    kOperand,   // A number-valued argument, which the logic has evaluated; `id` indexes Scope::operands.
  };
  Kind kind = Kind::kEntity;
  int id = 0;
  std::vector<Term> arguments;

  friend bool operator==(const Term&, const Term&) = default;
};

// What a term's variables stand for. One call evaluates the term for many rows, which differ in one variable, so
// that `forall p in everyone: nearest(p) > 1` costs one virtual call a state and not one for each person.
struct Scope {
  std::span<const int> bound;  // The member that each variable stands for.
  int running = -1;            // The variable that stands for rows[row] instead; -1 if there is just one row.
  std::span<const int> rows;
  std::span<const std::span<const Numbers>> operands;  // Each has one value for every row, or one for all rows.

  [[nodiscard]] int member(int variable, size_t row) const {
    return variable == running ? rows[row] : bound[static_cast<size_t>(variable)];
  }
  [[nodiscard]] const Numbers& operand(int id, size_t row) const {
    const std::span<const Numbers> values = operands[static_cast<size_t>(id)];
    return values[values.size() == 1 ? 0 : row];
  }
};

// Members are numbered from 0, and a number means the same member throughout a run.
struct Members {
  std::vector<int> who;         // Ascending.
  std::vector<LaneMask> lanes;  // Where who[k] is in the set; never 0.
};

// Not const, so that an implementation may keep what it has worked out until its state changes.
class State {
 public:
  virtual ~State() = default;

  // A term of sort kNumber, one value for each row; NaN where it is undefined.
  virtual void numbers(const Term& term, const Scope& scope, std::span<Numbers> out) = 0;

  // A term of sort kTruth, one mask for each row.
  virtual void truths(const Term& term, const Scope& scope, std::span<LaneMask> out) = 0;

  // A term of sort kSet, in a scope of one row. Overwrites `out`.
  virtual void members(const Term& set, const Scope& scope, Members& out) = 0;

  // Everyone who could be in `set` at any state of these runs, whatever its variables stand for; ascending. A
  // quantifier over a temporal formula keeps a monitor for each. Overwrites `out`.
  virtual void candidates(const Term& set, std::vector<int>& out) = 0;
};

}  // namespace crowdcheck::logic
