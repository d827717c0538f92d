#include "logic/monitor/state_evaluator.h"

#include <algorithm>

#include "logic/kernels.h"

namespace crowdcheck::logic {
namespace {

LaneMask lanes_in_any(std::span<const LaneMask> masks) {
  LaneMask any = 0;
  for (const LaneMask mask : masks) any |= mask;
  return any;
}

void set_infinite_margins(std::span<const LaneMask> holds, std::span<Numbers> margins) {
  for (size_t row = 0; row < margins.size(); ++row) {
    for (size_t lane = 0; lane < kLanes; ++lane)
      margins[row][lane] = has_lane(holds[row], lane) ? kInfinity : -kInfinity;
  }
}

constexpr Numbers kOnes = Numbers::all(1);

}  // namespace

class StateEvaluator::BufferScope {
 public:
  explicit BufferScope(StateEvaluator& owner)
      : owner_(owner), used_{owner.numbers_.used, owner.masks_.used, owner.operands_.used, owner.sets_.used} {}
  BufferScope(const BufferScope&) = delete;
  BufferScope& operator=(const BufferScope&) = delete;
  ~BufferScope() {
    owner_.numbers_.used = used_[0];
    owner_.masks_.used = used_[1];
    owner_.operands_.used = used_[2];
    owner_.sets_.used = used_[3];
  }

 private:
  StateEvaluator& owner_;
  std::array<size_t, 4> used_;
};

void StateEvaluator::set_state(State& state, double time) {
  state_ = &state;
  time_ = time;
}

// Calls visit() with a single row that stands for all of `rows`, for a node whose value is the same in each.
template <typename Visit>
void StateEvaluator::as_one_row(const MemberRows& rows, Visit visit) {
  const LaneMask needed = lanes_in_any(rows.needed_lanes);
  LaneMask undefined = 0;
  visit(MemberRows{-1, {}, {&needed, 1}, {&undefined, 1}});
  if (undefined == 0) return;
  for (size_t row = 0; row < rows.size(); ++row) rows.undefined[row] |= undefined & rows.needed_lanes[row];
}

// For each row, lists the members of the quantifier's set and calls visit(row, member_rows, member_lanes). The last has
// the lanes in which each member is in the set.
template <typename Visit>
void StateEvaluator::for_each_set(const FormulaNode& quantified, const MemberRows& rows, Visit visit) {
  // A formula that was passed to a definition may reuse the number of a variable that it cannot see, so that variable's
  // member is saved here and restored at the end.
  const int hidden = rows.variable < 0 ? 0 : bound_members_[static_cast<size_t>(rows.variable)];
  const FormulaNode& set = *quantified.operands[0];
  SetMembers& members = sets_.take(1)[0];
  bool listed = false;
  for (size_t row = 0; row < rows.size(); ++row) {
    const LaneMask outer_needed = rows.needed_lanes[row];
    if (outer_needed == 0 && !with_margins_) {
      visit(row, MemberRows{}, std::span<const LaneMask>());
      continue;
    }
    if (rows.variable >= 0) bind(rows.variable, rows.members[row]);
    if (!listed) list_members(set, outer_needed, rows.undefined[row], members);
    listed = !set.depends_on(rows.variable) && set.operands.empty();

    const BufferScope buffer_scope(*this);
    const std::span<LaneMask> needed = masks_.take(members.ids.size());
    const std::span<LaneMask> undefined = masks_.take(needed.size());
    std::ranges::transform(members.lanes, needed.begin(), [&](LaneMask lanes) { return lanes & outer_needed; });
    std::ranges::fill(undefined, 0);
    visit(row, MemberRows{quantified.variable, members.ids, needed, undefined}, members.lanes);
    rows.undefined[row] |= lanes_in_any(undefined);
  }
  if (rows.variable >= 0) bind(rows.variable, hidden);
}

TermScope StateEvaluator::term_scope(const FormulaNode& node, const MemberRows& rows) {
  const std::span<std::span<const Numbers>> operands = operands_.take(node.operands.size());
  for (size_t k = 0; k < operands.size(); ++k) operands[k] = evaluate_numbers(*node.operands[k], rows);
  return {bound_members_, rows.variable, rows.members, operands};
}

void StateEvaluator::list_members(const FormulaNode& set, LaneMask needed, LaneMask& undefined, SetMembers& out) {
  const BufferScope buffer_scope(*this);
  state_->members(set.term, term_scope(set, {-1, {}, {&needed, 1}, {&undefined, 1}}), out);
}

Numbers StateEvaluator::evaluate_number(const FormulaNode& node, const MemberRows& row) {
  const BufferScope buffer_scope(*this);
  return evaluate_numbers(node, row)[0];
}

std::span<Numbers> StateEvaluator::evaluate_numbers(const FormulaNode& node, const MemberRows& rows) {
  const bool varies = node.depends_on(rows.variable) || rows.size() == 0;
  const std::span<Numbers> out = numbers_.take(varies ? rows.size() : 1);
  if (out.empty()) return out;
  if (node.op == Op::kLiteral || node.op == Op::kTime) {
    out[0].fill(node.op == Op::kTime ? time_ : node.number);
  } else if (varies) {
    calculate(node, rows, out);
  } else {
    as_one_row(rows, [&](const MemberRows& one) { calculate(node, one, out); });
  }
  return out;
}

void StateEvaluator::calculate(const FormulaNode& node, const MemberRows& rows, std::span<Numbers> out) {
  const BufferScope buffer_scope(*this);
  if (node.op == Op::kNumberTerm) {
    state_->numbers(node.term, term_scope(node, rows), out);
  } else if (binds_variable(node.op)) {
    aggregate(node, rows, out);
  } else if (node.op == Op::kArithmetic) {
    std::span<const Numbers> total = evaluate_numbers(*node.operands[0], rows);
    for (size_t k = 0; k < node.infix_ops.size(); ++k) {
      const BufferScope step(*this);
      kernels::arithmetic(node.infix_ops[k], total, evaluate_numbers(*node.operands[k + 1], rows), out);
      total = out;
    }
  } else {
    std::ranges::copy(evaluate_numbers(*node.operands[0], rows), out.begin());
    kernels::unary(node.op, out);
  }
}

void StateEvaluator::aggregate(const FormulaNode& node, const MemberRows& rows, std::span<Numbers> out) {
  const FormulaNode& body = *node.operands[1];
  const Op fold = node.op == Op::kSetMin ? Op::kMin : node.op == Op::kSetMax ? Op::kMax : Op::kAdd;
  for_each_set(node, rows, [&](size_t row, const MemberRows& inner, std::span<const LaneMask> lanes) {
    const BufferScope buffer_scope(*this);
    if (node.op == Op::kCount) {
      const std::span<LaneMask> holds = masks_.take(inner.size());
      evaluate_truth(body, inner, holds, {});
      for (size_t k = 0; k < holds.size(); ++k) holds[k] &= lanes[k];
      kernels::reduce(Op::kAdd, {&kOnes, 1}, holds, out[row]);
      return;
    }
    kernels::reduce(fold, evaluate_numbers(body, inner), lanes, out[row]);
    if (node.op == Op::kMean) {
      const std::span<Numbers> count = numbers_.take(1);
      kernels::reduce(Op::kAdd, {&kOnes, 1}, lanes, count[0]);
      kernels::arithmetic(Op::kDivide, out.subspan(row, 1), count, out.subspan(row, 1));
    }
  });
}

void StateEvaluator::evaluate_truth(const FormulaNode& node, const MemberRows& rows, std::span<LaneMask> holds,
                                    std::span<Numbers> margins) {
  if (rows.size() == 0) return;
  if (rows.variable < 0 || node.depends_on(rows.variable)) {
    evaluate_truth_rows(node, rows, holds, margins);
    return;
  }
  as_one_row(rows, [&](const MemberRows& one) {
    evaluate_truth_rows(node, one, holds.first(1), margins.first(margins.empty() ? 0 : 1));
  });
  std::ranges::fill(holds.subspan(1), holds[0]);
  if (!margins.empty()) std::ranges::fill(margins.subspan(1), margins[0]);
}

void StateEvaluator::evaluate_truth_rows(const FormulaNode& node, const MemberRows& rows, std::span<LaneMask> holds,
                                         std::span<Numbers> margins) {
  const BufferScope buffer_scope(*this);
  if (is_comparison(node.op)) {
    const std::span<const Numbers> left = evaluate_numbers(*node.operands[0], rows);
    const std::span<const Numbers> right = evaluate_numbers(*node.operands[1], rows);
    kernels::compare(node.op, left, right, rows.needed_lanes, holds, rows.undefined);
    if (!margins.empty()) kernels::margins(node.op, left, right, margins);
  } else if (node.op == Op::kNot) {
    evaluate_truth_rows(*node.operands[0], rows, holds, margins);
    for (LaneMask& lanes : holds) lanes = static_cast<LaneMask>(~lanes);
    if (!margins.empty()) kernels::unary(Op::kMinus, margins);
  } else if (node.op == Op::kOr) {
    evaluate_or(node, rows, holds, margins);
  } else if (node.op == Op::kExists) {
    evaluate_exists(node, rows, holds, margins);
  } else if (node.op == Op::kTruthTerm) {
    state_->truths(node.term, term_scope(node, rows), holds);
    set_infinite_margins(holds, margins);
  } else {
    std::ranges::fill(holds, kAllLanes);
    set_infinite_margins(holds, margins);
  }
}

// From left to right, each operand matters only where those before it have failed.
void StateEvaluator::evaluate_or(const FormulaNode& node, const MemberRows& rows, std::span<LaneMask> holds,
                                 std::span<Numbers> margins) {
  evaluate_truth(*node.operands[0], rows, holds, margins);
  const std::span<LaneMask> open = masks_.take(rows.size());
  const std::span<LaneMask> next = masks_.take(rows.size());
  const std::span<Numbers> next_margins = numbers_.take(margins.size());
  for (const FormulaNode* operand : std::span(node.operands).subspan(1)) {
    for (size_t row = 0; row < rows.size(); ++row)
      open[row] = rows.needed_lanes[row] & static_cast<LaneMask>(~holds[row]);
    if (!with_margins_ && lanes_in_any(open) == 0) return;
    evaluate_truth(*operand, {rows.variable, rows.members, open, rows.undefined}, next, next_margins);
    for (size_t row = 0; row < rows.size(); ++row) holds[row] |= next[row];
    if (!margins.empty()) kernels::arithmetic(Op::kMax, margins, next_margins, margins);
  }
}

void StateEvaluator::evaluate_exists(const FormulaNode& node, const MemberRows& rows, std::span<LaneMask> holds,
                                     std::span<Numbers> margins) {
  for_each_set(node, rows, [&](size_t row, const MemberRows& inner, std::span<const LaneMask> lanes) {
    const BufferScope buffer_scope(*this);
    const std::span<LaneMask> each = masks_.take(inner.size());
    const std::span<Numbers> each_margin = numbers_.take(margins.empty() ? 0 : inner.size());
    evaluate_truth(*node.operands[1], inner, each, each_margin);
    LaneMask some = 0;
    for (size_t k = 0; k < each.size(); ++k) some |= each[k] & lanes[k];
    holds[row] = some;
    if (!margins.empty()) kernels::reduce(Op::kMax, each_margin, lanes, margins[row]);
  });
}

}  // namespace crowdcheck::logic
