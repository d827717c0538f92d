// Compiles a formula, for a given length of time step, into a circuit of gates that each give a truth value for a range
// of states. A gate's index i is its value at state i.
//
// Truth values start as unknown and only gain bits. A gate is evaluated again only where an input has changed, and each
// bit changes once, so a step costs amortised constant time however long the windows are. Operators are broken up by
// lattice identities alone, so the gates know exactly what Kleene's logic knows:
//
// - A window of w states is a suffix of one block of w states and a prefix of the next (van Herk, Gil and Werman).
// - f U[a,b] g = G[0,a-1] f & X^a (F[0,b-a] g & f U g), where the last U has no bound. `since` is its mirror image.
#pragma once

#include <cstdint>
#include <vector>

#include "logic/formula.h"
#include "logic/monitor/monitor.h"
#include "logic/state_range.h"

namespace crowdcheck::logic {

// A connection to the output of a gate, or to the constant false. Either may be negated.
struct Wire {
  static constexpr size_t kConstant = SIZE_MAX;

  size_t gate = kConstant;
  bool negated = false;
  // Only for an input of a kOr. Index i reads index i + shift, which is false if it lies before state 0.
  int64_t shift = 0;

  [[nodiscard]] bool is_constant() const { return gate == kConstant; }
  Wire operator!() const { return {gate, !negated, shift}; }
};

struct CircuitGate {
  enum class Kind {
    kInput,         // The value of `part` at each state.
    kOr,            // out[i] = a[i + a.shift] | b[i + b.shift]
    kBackwardScan,  // out[i] = b[i] | (a[i] & out[i + 1]), within a block.
    kForwardScan,   // out[i] = b[i] | (a[i] & out[i - 1]), within a block.
    kUntil,         // a U b over `span`, for a gate with a single index. Its memory does not grow with the span.
    kExists,        // Whether a & b holds for some instance of `inner_family`.
    kBroadcast,     // Copies a from the parent family to each instance.
  };
  Kind kind = Kind::kInput;
  size_t family = 0;
  StateRange range;
  Wire a;
  Wire b;
  const FormulaPart* part = nullptr;
  size_t inner_family = 0;
  StateRange span;  // A scan's blocks tile this range from its start, and each index after it is a block of its own.
  int64_t block_length = 0;  // 0 if the whole span is one block.

  int64_t lag = 0;        // Index i needs no more updates after state i + lag.
  int64_t input_lag = 0;  // The inputs for index i need none after state i + input_lag.
  int64_t retention = 0;  // Nothing reads index i after state i + retention.
};

struct Circuit {
  std::vector<CircuitGate> gates;  // A gate comes after the gates that it reads.
  Wire output;                     // Its index 0 is the verdict.
  int64_t last_state = 0;
};

// Throws Error for an unbounded future operator if there is no duration.
Circuit build_circuit(const Formula& formula, const StateTiming& timing);

}  // namespace crowdcheck::logic
