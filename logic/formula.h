// A formula in the form that the monitors use: a tree of its temporal structure, whose leaves each depend on one state
// only.
#pragma once

#include <memory>
#include <vector>

#include "logic/node.h"

namespace crowdcheck::logic {

// The body of a quantifier that contains a temporal operator is monitored once for each member of its set, and again
// for each member of the quantifiers around it. Those copies are the instances of the quantifier's family. Family 0 has
// no quantifier, and one instance.
struct InstanceFamily {
  size_t parent = 0;
  const FormulaNode* quantifier = nullptr;
  // If the set is read at state 0 only, then only its members at that state need an instance.
  bool set_read_at_start = true;
};

// One node of the tree. It is evaluated for each instance of its family.
struct FormulaPart {
  enum class Kind {
    kLeaf,  // `node` is not temporal.
    // Whether an instance is in its set. It is the first operand of a kExists; the body is the second.
    kMembership,
    kShared,  // Its one operand belongs to the parent family, since it is the same for all members.
    kOperator,
  };
  Kind kind = Kind::kLeaf;
  const FormulaNode* node = nullptr;
  size_t family = 0;
  std::vector<size_t> operands;

  // Whether a set, or a condition at another state, may make this part irrelevant. That cannot be told when the part is
  // observed, so an undefined comparison in a guarded part is reported only if the verdict rests on it.
  bool guarded = false;
};

class Formula {
 public:
  Formula(std::shared_ptr<const NodePool> pool, const FormulaNode& root, SourcePosition where);

  // Operands come before their operator.
  [[nodiscard]] const std::vector<FormulaPart>& parts() const { return parts_; }
  [[nodiscard]] size_t root() const { return parts_.size() - 1; }
  // A family comes after its parent.
  [[nodiscard]] const std::vector<InstanceFamily>& families() const { return families_; }

  // Throws the Error that says that this formula needs too much memory.
  [[noreturn]] void throw_memory_error() const;

 private:
  size_t add_part(const FormulaNode& node, size_t family, bool at_start, bool guarded);

  std::shared_ptr<const NodePool> pool_;
  SourcePosition where_;
  std::vector<FormulaPart> parts_;
  std::vector<InstanceFamily> families_;
};

}  // namespace crowdcheck::logic
