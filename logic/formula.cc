#include "logic/formula.h"

namespace crowdcheck::logic {

Formula::Formula(std::shared_ptr<const NodePool> pool, const FormulaNode& root, SourcePosition where)
    : pool_(std::move(pool)), where_(std::move(where)), families_(1) {
  add_part(root, 0, true, false);
}

size_t Formula::add_part(const FormulaNode& node, size_t family, bool at_start, bool guarded) {
  FormulaPart part{FormulaPart::Kind::kOperator, &node, family, {}, guarded};
  if (!node.temporal) {
    part.kind = FormulaPart::Kind::kLeaf;
  } else if (family != 0 && !node.depends_on(families_[family].quantifier->variable)) {
    part.kind = FormulaPart::Kind::kShared;
    part.operands = {add_part(node, families_[family].parent, at_start, guarded)};
  } else if (node.op == Op::kExists) {
    const size_t inner = families_.size();
    families_.push_back({family, &node, at_start});
    parts_.push_back({FormulaPart::Kind::kMembership, node.operands[0], inner, {}, true});
    part.operands.push_back(parts_.size() - 1);
    part.operands.push_back(add_part(*node.operands[1], inner, at_start, true));
  } else {
    for (const FormulaNode* operand : node.operands) {
      part.operands.push_back(add_part(*operand, family, at_start && !is_temporal(node.op), guarded));
      guarded = guarded || (node.op == Op::kOr && !operand->temporal);
    }
  }
  parts_.push_back(std::move(part));
  return parts_.size() - 1;
}

void Formula::throw_memory_error() const {
  throw Error(where_,
              "this formula needs too much memory; shorten its nested windows, or put temporal operators under fewer "
              "quantifiers or smaller sets");
}

}  // namespace crowdcheck::logic
