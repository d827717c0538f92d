// A formula at one timing, as gates that each give a truth value for a range of states.
//
// Truth values start unknown and gain bits. A gate looks again only where an input has changed, and each bit changes
// once, so a step costs amortised constant time whatever the windows are. Only lattice identities are used to break
// operators up, so the gates know exactly what Kleene's logic knows:
//
// - A window of w states is a suffix of one block of w states and a prefix of the next (van Herk, Gil and Werman).
// - f U[a,b] g = G[0,a-1] f & X^a (F[0,b-a] g & f U g), where the last has no bound. `since` mirrors it.
#pragma once

#include <cstdint>
#include <vector>

#include "logic/formula.h"
#include "logic/monitor.h"
#include "logic/range.h"

namespace crowdcheck::logic {

// The output of a gate, or a constant: false unless it is negated.
struct Wire {
  static constexpr size_t kConstant = SIZE_MAX;

  size_t gate = kConstant;
  bool negated = false;
  int64_t shift = 0;  // Only into a kEither: index i reads i + shift, and false where that is before state 0.

  [[nodiscard]] bool constant() const { return gate == kConstant; }
  Wire operator!() const { return {gate, !negated, shift}; }
};

struct Gate {
  enum class Kind {
    kInput,     // `part`, read off each state.
    kEither,    // out[i] = a[i + a.shift] | b[i + b.shift]
    kBackward,  // out[i] = b[i] | (a[i] & out[i + 1]), within a block.
    kForward,   // out[i] = b[i] | (a[i] & out[i - 1]), within a block.
    kUntil,     // a U b over `span`, for a gate with a single index. Its memory does not grow with the span.
    kGather,    // Whether a & b for some instance of the family `inner`.
    kSpread,    // a, of the parent family, for each instance.
  };
  Kind kind = Kind::kInput;
  size_t family = 0;
  Range range;
  Wire a;
  Wire b;
  const Part* part = nullptr;
  size_t inner = 0;
  Range span;         // Of kBackward and kForward: blocks tile it from its start, and each index after it is one.
  int64_t block = 0;  // Their length; 0 if the span is one block.

  int64_t lag = 0;        // Index i needs no more updates after state i + lag.
  int64_t input_lag = 0;  // The same for the inputs.
  int64_t keep = 0;       // And nothing reads it after state i + keep.
};

struct Circuit {
  std::vector<Gate> gates;  // Inputs come first.
  Wire output;              // At index 0.
  int64_t last_state = 0;
};

// Throws Error for an unbounded future operator if there is no duration.
Circuit build_circuit(const Formula& formula, const Timing& timing);

}  // namespace crowdcheck::logic
