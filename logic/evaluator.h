// Evaluates non-temporal formulas at one state, in all lanes and for many rows at once.
//
// There is one row for each member that the innermost variable runs over. Outer variables are looped over, so memory
// stays linear in the size of the crowd. Buffers are reused, so nothing is allocated once they have grown.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "logic/caps.h"
#include "logic/node.h"
#include "logic/state.h"

namespace crowdcheck::logic {

struct Rows {
  int variable = -1;  // The variable that runs over `members`, or -1 if there is just one row.
  std::span<const int> members;
  std::span<const LaneMask> care;  // For each row, the lanes that matter. The others may get any value.
  // An output: the needed lanes in which a comparison has an undefined side are added to it.
  std::span<LaneMask> undefined;

  [[nodiscard]] size_t size() const { return care.size(); }
};

class Evaluator {
 public:
  // With margins (robustness values), every operand is evaluated. Without them, an operand is skipped if no lane needs
  // it.
  explicit Evaluator(bool with_margins) : with_margins_(with_margins) {}

  void look_at(State& state, double time);
  void bind(int variable, int member) { bound_[static_cast<size_t>(variable)] = member; }

  // Evaluates a truth-valued node for each row. `margins` receives the robustness, unless it is empty.
  void judge(const Node& node, const Rows& rows, std::span<LaneMask> holds, std::span<Numbers> margins);

  // Evaluates a number-valued node for one row.
  Numbers number(const Node& node, const Rows& row);

  // Evaluates a kSetTerm node whose variables are all bound.
  void list(const Node& set, LaneMask care, LaneMask& undefined, Members& out);

 private:
  // A stack of reusable buffers. A BufferScope releases all that were taken during its lifetime.
  template <typename T>
  struct Stack {
    std::vector<std::vector<T>> buffers;
    size_t used = 0;

    std::span<T> take(size_t size) {
      if (used == buffers.size()) buffers.emplace_back();
      std::vector<T>& buffer = buffers[used++];
      if (buffer.size() < size) buffer.resize(size);
      return {buffer.data(), size};
    }
  };
  class Frame;

  // Returns a single row if all rows would be the same.
  std::span<Numbers> numbers(const Node& node, const Rows& rows);
  void calculate(const Node& node, const Rows& rows, std::span<Numbers> out);
  void aggregate(const Node& node, const Rows& rows, std::span<Numbers> out);
  void judge_rows(const Node& node, const Rows& rows, std::span<LaneMask> holds, std::span<Numbers> margins);
  void judge_any(const Node& node, const Rows& rows, std::span<LaneMask> holds, std::span<Numbers> margins);
  void judge_some(const Node& node, const Rows& rows, std::span<LaneMask> holds, std::span<Numbers> margins);
  Scope scope(const Node& node, const Rows& rows);

  template <typename Visit>
  void as_one_row(const Rows& rows, Visit visit);
  template <typename Visit>
  void for_each_set(const Node& binder, const Rows& rows, Visit visit);

  bool with_margins_;
  State* state_ = nullptr;
  double time_ = 0;
  std::array<int, kMaxVariables> bound_{};
  Stack<Numbers> numbers_;
  Stack<LaneMask> masks_;
  Stack<std::span<const Numbers>> operands_;
  Stack<Members> sets_;
};

}  // namespace crowdcheck::logic
