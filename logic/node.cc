#include "logic/node.h"

#include <algorithm>
#include <array>
#include <bit>

#include "logic/kernels.h"

namespace crowdcheck::logic {
namespace {

template <typename... Plain>
void append_bytes(std::string& key, Plain... values) {
  (key.append(std::bit_cast<std::array<char, sizeof(Plain)>>(values).data(), sizeof(Plain)), ...);
}

void append_term(std::string& key, const Term& term) {
  append_bytes(key, term.kind, term.id, term.arguments.size());
  for (const Term& argument : term.arguments) append_term(key, argument);
}

std::string key_of(const FormulaNode& node) {
  std::string key;
  const TemporalBounds& window = node.window;
  append_bytes(key, node.op, node.number, node.variable, window.bounded, window.in_steps, window.from, window.to);
  append_term(key, node.term);
  append_bytes(key, node.operands.size());
  for (const FormulaNode* operand : node.operands) append_bytes(key, operand->id);
  for (const Op infix_op : node.infix_ops) append_bytes(key, infix_op);
  return key;
}

FormulaNode make_node(Op op, std::vector<const FormulaNode*> operands = {}) {
  FormulaNode node;
  node.op = op;
  node.operands = std::move(operands);
  return node;
}

bool is_literal(const FormulaNode* node) { return node->op == Op::kLiteral; }

RobustTruth compare_constants(Op op, double left, double right) {
  const Numbers a = Numbers::all(left);
  const Numbers b = Numbers::all(right);
  Numbers margin;
  LaneMask holds = 0;
  LaneMask undefined = 0;
  kernels::compare(op, {&a, 1}, {&b, 1}, {&kAllLanes, 1}, {&holds, 1}, {&undefined, 1});
  kernels::margins(op, {&a, 1}, {&b, 1}, {&margin, 1});
  // A comparison with an undefined side stays unknown here, so that it is evaluated at a state and reported there.
  return undefined != 0 ? RobustTruth{} : RobustTruth{LaneTruth::observed(holds, 0), margin[0], margin[0]};
}

RobustTruth unobserved_value_of(const FormulaNode& node) {
  if (node.temporal) return {};
  if (node.op == Op::kTrue) return kRobustlyTrue;
  if (node.op == Op::kNot) return negation(node.operands[0]->value_if_unobserved);
  if (node.op == Op::kExists) return conjunction(RobustTruth{}, node.operands[1]->value_if_unobserved);
  if (node.op == Op::kOr) {
    RobustTruth value = kRobustlyFalse;
    for (const FormulaNode* operand : node.operands) value = disjunction(value, operand->value_if_unobserved);
    return value;
  }
  if (is_comparison(node.op) && std::ranges::all_of(node.operands, is_literal)) {
    return compare_constants(node.op, node.operands[0]->number, node.operands[1]->number);
  }
  return {};
}

}  // namespace

const FormulaNode* NodePool::intern(FormulaNode node) {
  const auto [entry, inserted] = by_key_.try_emplace(key_of(node));
  if (!inserted) return entry->second;
  node.id = static_cast<int>(nodes_.size());
  node.temporal = is_temporal(node.op);
  for (const FormulaNode* operand : node.operands) {
    node.free_variables |= operand->free_variables;
    node.temporal = node.temporal || operand->temporal;
    node.expanded_size += operand->expanded_size;
    node.height = std::max(node.height, operand->height + 1);
  }
  if (binds_variable(node.op)) node.free_variables &= ~(uint64_t{1} << static_cast<unsigned>(node.variable));
  node.value_if_unobserved = unobserved_value_of(node);
  return entry->second = &nodes_.emplace_back(std::move(node));
}

const FormulaNode* NodePool::leaf(Op op) { return intern(make_node(op)); }

const FormulaNode* NodePool::number(double value) {
  FormulaNode node = make_node(Op::kLiteral);
  node.number = value;
  return intern(std::move(node));
}

const FormulaNode* NodePool::unary(Op op, const FormulaNode* operand) {
  if (operand->op == Op::kPlaceholder) return operand;
  if (!is_literal(operand)) return intern(make_node(op, {operand}));
  Numbers value = Numbers::all(operand->number);
  kernels::unary(op, {&value, 1});
  return number(value[0]);
}

const FormulaNode* NodePool::arithmetic(std::vector<const FormulaNode*> operands, std::vector<Op> infix_ops) {
  if (std::ranges::all_of(operands, is_literal)) {
    Numbers value = Numbers::all(operands[0]->number);
    for (size_t k = 0; k < infix_ops.size(); ++k) {
      const Numbers next = Numbers::all(operands[k + 1]->number);
      kernels::arithmetic(infix_ops[k], {&value, 1}, {&next, 1}, {&value, 1});
    }
    return number(value[0]);
  }
  const auto may_be_constant = [](const FormulaNode* operand) {
    return is_literal(operand) || operand->op == Op::kPlaceholder;
  };
  if (std::ranges::all_of(operands, may_be_constant)) return leaf(Op::kPlaceholder);
  FormulaNode node = make_node(Op::kArithmetic, std::move(operands));
  node.infix_ops = std::move(infix_ops);
  return intern(std::move(node));
}

const FormulaNode* NodePool::comparison(Op op, const FormulaNode* left, const FormulaNode* right) {
  return intern(make_node(op, {left, right}));
}

const FormulaNode* NodePool::negation(const FormulaNode* operand) {
  return operand->op == Op::kNot ? operand->operands[0] : intern(make_node(Op::kNot, {operand}));
}

const FormulaNode* NodePool::disjunction(std::vector<const FormulaNode*> operands) {
  // The non-temporal operands are joined into one, so that they are evaluated together, and an earlier one can keep a
  // later one from being evaluated where it is undefined.
  const auto is_non_temporal = [](const FormulaNode* operand) { return !operand->temporal; };
  const auto first = std::ranges::find_if(operands, is_non_temporal);
  const auto rest = std::stable_partition(first, operands.end(), is_non_temporal);
  if (rest - first > 1 && rest - first < std::ssize(operands)) {
    *first = intern(make_node(Op::kOr, {first, rest}));
    operands.erase(first + 1, rest);
  }
  return intern(make_node(Op::kOr, std::move(operands)));
}

const FormulaNode* NodePool::quantified(Op op, int variable, const FormulaNode* set, const FormulaNode* body) {
  FormulaNode node = make_node(op, {set, body});
  node.variable = variable;
  return intern(std::move(node));
}

const FormulaNode* NodePool::temporal(Op op, const TemporalBounds& window, std::vector<const FormulaNode*> operands,
                                      const SourcePosition& where) {
  FormulaNode node = make_node(op, std::move(operands));
  node.window = window;
  node.where = where;
  return intern(std::move(node));
}

void NodePool::collect_operands(Term& term, FormulaNode& node) const {
  if (term.kind == Term::Kind::kVariable) node.free_variables |= uint64_t{1} << static_cast<unsigned>(term.id);
  if (term.kind == Term::Kind::kOperand) {
    node.operands.push_back(&nodes_[static_cast<size_t>(term.id)]);
    term.id = static_cast<int>(node.operands.size()) - 1;
  }
  for (Term& argument : term.arguments) collect_operands(argument, node);
}

const FormulaNode* NodePool::vocabulary_term(Op op, Term term) {
  FormulaNode node = make_node(op);
  collect_operands(term, node);
  node.term = std::move(term);
  return intern(std::move(node));
}

}  // namespace crowdcheck::logic
