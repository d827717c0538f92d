// Evaluates non-temporal formulas at one state, in all lanes and for many rows at once.
//
// There is one row for each member that the innermost variable runs over. Outer variables are looped over, so memory
// stays linear in the size of the crowd. Buffers are reused, so nothing is allocated once they have grown.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "logic/node.h"
#include "logic/size_limits.h"
#include "logic/state.h"

namespace crowdcheck::logic {

struct MemberRows {
  int variable = -1;  // The variable that runs over `members`, or -1 if there is just one row.
  std::span<const int> members;
  std::span<const LaneMask> needed_lanes;  // For each row, the lanes that matter. The others may get any value.
  // An output: the needed lanes in which a comparison has an undefined side are added to it.
  std::span<LaneMask> undefined;

  [[nodiscard]] size_t size() const { return needed_lanes.size(); }
};

class StateEvaluator {
 public:
  // With margins (robustness values), every operand is evaluated. Without them, an operand is skipped if no lane needs
  // it.
  explicit StateEvaluator(bool with_margins) : with_margins_(with_margins) {}

  void set_state(State& state, double time);
  void bind(int variable, int member) { bound_members_[static_cast<size_t>(variable)] = member; }

  // Evaluates a truth-valued node for each row. `margins` receives the robustness, unless it is empty.
  void evaluate_truth(const FormulaNode& node, const MemberRows& rows, std::span<LaneMask> holds,
                      std::span<Numbers> margins);

  // Evaluates a number-valued node for one row.
  Numbers evaluate_number(const FormulaNode& node, const MemberRows& row);

  // Evaluates a kSetTerm node whose variables are all bound.
  void list_members(const FormulaNode& set, LaneMask needed, LaneMask& undefined, SetMembers& out);

 private:
  // A stack of reusable buffers. A BufferScope releases all that were taken during its lifetime.
  template <typename T>
  struct BufferStack {
    std::vector<std::vector<T>> buffers;
    size_t used = 0;

    std::span<T> take(size_t size) {
      if (used == buffers.size()) buffers.emplace_back();
      std::vector<T>& buffer = buffers[used++];
      if (buffer.size() < size) buffer.resize(size);
      return {buffer.data(), size};
    }
  };
  class BufferScope;

  // Returns a single row if all rows would be the same.
  std::span<Numbers> evaluate_numbers(const FormulaNode& node, const MemberRows& rows);
  void calculate(const FormulaNode& node, const MemberRows& rows, std::span<Numbers> out);
  void aggregate(const FormulaNode& node, const MemberRows& rows, std::span<Numbers> out);
  void evaluate_truth_rows(const FormulaNode& node, const MemberRows& rows, std::span<LaneMask> holds,
                           std::span<Numbers> margins);
  void evaluate_or(const FormulaNode& node, const MemberRows& rows, std::span<LaneMask> holds,
                   std::span<Numbers> margins);
  void evaluate_exists(const FormulaNode& node, const MemberRows& rows, std::span<LaneMask> holds,
                       std::span<Numbers> margins);
  TermScope term_scope(const FormulaNode& node, const MemberRows& rows);

  template <typename Visit>
  void as_one_row(const MemberRows& rows, Visit visit);
  template <typename Visit>
  void for_each_set(const FormulaNode& quantified, const MemberRows& rows, Visit visit);

  bool with_margins_;
  State* state_ = nullptr;
  double time_ = 0;
  std::array<int, kMaxVariables> bound_members_{};
  BufferStack<Numbers> numbers_;
  BufferStack<LaneMask> masks_;
  BufferStack<std::span<const Numbers>> operands_;
  BufferStack<SetMembers> sets_;
};

}  // namespace crowdcheck::logic
