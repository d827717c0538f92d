// A formula as Monitor and Trace see it: a tree of its temporal structure, whose leaves each speak of one state.
#pragma once

#include <memory>
#include <vector>

#include "logic/node.h"

namespace crowdcheck::logic {

// What lies under a quantifier with a temporal body exists once for each member, and again for each member of the
// quantifiers around it. Those copies are a family's instances. Family 0 has no quantifier, and one instance.
struct Family {
  size_t parent = 0;
  const Node* quantifier = nullptr;
  bool at_start = true;  // The set is read at state 0 only, so only its members then need an instance.
};

struct Part {
  enum class Kind {
    kLeaf,        // `node` is not temporal.
    kMembership,  // Whether an instance is in its set. With the body, the operands of a kExists.
    kShared,      // The one operand is of the parent family, since it is the same for all members.
    kOperator,
  };
  Kind kind = Kind::kLeaf;
  const Node* node = nullptr;
  size_t family = 0;
  std::vector<size_t> operands;

  // A set or a condition at another state may make it irrelevant, which cannot be told when it is observed. So an
  // undefined comparison in it is reported only if the verdict rests on it.
  bool guarded = false;
};

class Formula {
 public:
  Formula(std::shared_ptr<const NodePool> pool, const Node& root, SourcePosition where);

  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }  // Operands come first.
  [[nodiscard]] size_t root() const { return parts_.size() - 1; }
  [[nodiscard]] const std::vector<Family>& families() const { return families_; }  // Parents come first.

  [[noreturn]] void refuse_memory() const;

 private:
  size_t add(const Node& node, size_t family, bool at_start, bool guarded);

  std::shared_ptr<const NodePool> pool_;
  SourcePosition where_;
  std::vector<Part> parts_;
  std::vector<Family> families_;
};

}  // namespace crowdcheck::logic
