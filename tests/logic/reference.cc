#include "tests/logic/reference.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace crowdcheck::logic::reference {
namespace {

// A truth value as -1, 0 or 1, and the least and greatest robustness. Minimum and maximum act on each.
using TruthAndBounds = std::array<double, 3>;
constexpr TruthAndBounds kDefinitelyTrue{1, HUGE_VAL, HUGE_VAL};
constexpr TruthAndBounds kDefinitelyFalse{-1, -HUGE_VAL, -HUGE_VAL};
constexpr TruthAndBounds kUnknownValue{0, -HUGE_VAL, HUGE_VAL};

TruthAndBounds operator!(const TruthAndBounds& x) { return {-x[0], -x[2], -x[1]}; }
TruthAndBounds operator|(const TruthAndBounds& x, const TruthAndBounds& y) {
  return {std::max(x[0], y[0]), std::max(x[1], y[1]), std::max(x[2], y[2])};
}
TruthAndBounds operator&(const TruthAndBounds& x, const TruthAndBounds& y) { return !((!x) | (!y)); }

using BoundPeople = std::vector<size_t>;  // What each variable stands for.

BoundPeople with_person(BoundPeople people, size_t who) {
  people.push_back(who);
  return people;
}

size_t person_of(int variable, const BoundPeople& people) {
  return variable < 0 ? 0 : people[static_cast<size_t>(variable)];
}

bool is_constant_tree(const FormulaTree& tree) {
  if (tree.op == "number") return true;
  return (tree.op.size() == 1 || tree.op == "abs") && !tree.operands.empty() &&
         std::ranges::all_of(tree.operands, is_constant_tree);
}

class ReferenceEvaluator {
 public:
  explicit ReferenceEvaluator(const RunContext& context) : context_(context) {}

  TruthAndBounds value(const FormulaTree& tree, size_t i, const BoundPeople& people) {
    const auto key = std::tuple(&tree, i, people);
    if (const auto known = memo_.find(key); known != memo_.end()) return known->second;
    return memo_[key] = compute(tree, i, people);
  }

 private:
  [[nodiscard]] double time(size_t i) const {
    return i < context_.times.size() ? context_.times[i]
                                     : context_.times.back() + 0.1 * static_cast<double>(i + 1 - context_.times.size());
  }
  [[nodiscard]] double height(size_t who, size_t i) const { return (*context_.run)[i].heights[who][context_.lane]; }
  [[nodiscard]] double signal(size_t which, size_t i) const {
    return (*context_.run)[i].signals.at(which)[context_.lane];
  }

  [[nodiscard]] TruthAndBounds member(const FormulaTree& tree, size_t who, size_t i, const BoundPeople& people) const {
    if (i >= context_.known_states) return kUnknownValue;
    const bool left_out = (tree.set == "crew" && who == 1) ||
                          (tree.set == "others" && who == person_of(tree.set_variable, people)) ||
                          (tree.set == "taller(a)" && height(who, i) <= signal(0, i));
    return left_out || std::isnan(height(who, i)) ? kDefinitelyFalse : kDefinitelyTrue;
  }

  double aggregate(const FormulaTree& tree, size_t i, const BoundPeople& people) {
    double sum = 0;
    double count = 0;
    double least = HUGE_VAL;
    double greatest = -HUGE_VAL;
    for (size_t who = 0; who < 3; ++who) {
      if (member(tree, who, i, people) == kDefinitelyFalse) continue;
      const BoundPeople inner = with_person(people, who);
      const double x = tree.op == "count" ? static_cast<double>(value(tree.operands[0], i, inner)[0] > 0)
                                          : number(tree.operands[0], i, inner);
      if (std::isnan(x)) return x;
      sum += x;
      ++count;
      least = std::min(least, x);
      greatest = std::max(greatest, x);
    }
    return tree.op == "min" ? least : tree.op == "max" ? greatest : tree.op == "mean" ? sum / count : sum;
  }

  double number(const FormulaTree& tree, size_t i, const BoundPeople& people) {
    const std::string& op = tree.op;
    if (op == "number") return tree.number;
    if (op == "time") return time(i);
    if (op == "height") return height(person_of(tree.variable, people), i);
    if (tree.operands.empty()) return signal(static_cast<size_t>(op[0] - 'a'), i);
    if (!tree.set.empty()) return aggregate(tree, i, people);
    const double x = number(tree.operands[0], i, people);
    if (op == "abs") return std::abs(x);
    if (op == "excess") return height(person_of(tree.variable, people), i) - x;
    const double y = number(tree.operands[1], i, people);
    return op == "+" ? x + y : op == "-" ? x - y : op == "*" ? x * y : x / y;
  }

  TruthAndBounds comparison(const FormulaTree& tree, size_t i, const BoundPeople& people) {
    if (i >= context_.known_states && !std::ranges::all_of(tree.operands, is_constant_tree)) return kUnknownValue;
    const double x = number(tree.operands[0], i, people);
    const double y = number(tree.operands[1], i, people);
    if (std::isnan(x) || std::isnan(y))
      return context_.undefined_is_unknown || i >= context_.known_states ? kUnknownValue : kDefinitelyFalse;
    const double excess = x == y ? 0 : x - y;
    const auto result = [](bool holds, double margin) { return TruthAndBounds{holds ? 1.0 : -1.0, margin, margin}; };
    if (tree.op == "=") return result(x == y, -std::abs(excess));
    if (tree.op == "!=") return result(x != y, std::abs(excess));
    if (tree.op[0] == '<') return result(tree.op == "<" ? x < y : x <= y, -excess);
    return result(tree.op == ">" ? x > y : x >= y, excess);
  }

  [[nodiscard]] double distance(const FormulaTree& tree, size_t i, size_t j) const {
    return std::abs(tree.in_steps ? static_cast<double>(j) - static_cast<double>(i) : time(j) - time(i));
  }

  TruthAndBounds temporal(const FormulaTree& tree, size_t i, const BoundPeople& people) {
    const std::string& op = tree.op;
    const bool past = op == "once" || op == "historically" || op == "since";
    const bool dual = op == "G" || op == "historically";
    TruthAndBounds found = kDefinitelyFalse;
    TruthAndBounds so_far = kDefinitelyTrue;
    for (size_t j = i; j != SIZE_MAX; past ? --j : ++j) {
      if (tree.bounded ? distance(tree, i, j) > tree.to + 1e-9 : !past && j > std::max(i, context_.end_state)) break;
      if (!tree.bounded || distance(tree, i, j) >= tree.from - 1e-9) {
        const TruthAndBounds g = value(tree.operands.back(), j, people);
        found = found | (so_far & (dual ? !g : g));
      }
      if (tree.operands.size() == 2) so_far = so_far & value(tree.operands[0], j, people);
    }
    if (op == "W") return found | so_far;
    return dual ? !found : found;
  }

  TruthAndBounds next(const FormulaTree& tree, size_t i, const BoundPeople& people) {
    size_t j = tree.bounded ? i : i + 1;
    while (tree.bounded && distance(tree, i, j) < tree.to - 1e-9) ++j;
    return value(tree.operands[0], j, people);
  }

  TruthAndBounds quantifier(const FormulaTree& tree, size_t i, const BoundPeople& people) {
    TruthAndBounds all = kDefinitelyTrue;
    TruthAndBounds some = kDefinitelyFalse;
    for (size_t who = 0; who < 3; ++who) {
      const TruthAndBounds body = value(tree.operands[0], i, with_person(people, who));
      all = all & ((!member(tree, who, i, people)) | body);
      some = some | (member(tree, who, i, people) & body);
    }
    return tree.op == "forall" ? all : some;
  }

  TruthAndBounds compute(const FormulaTree& tree, size_t i, const BoundPeople& people) {
    const std::string& op = tree.op;
    if (op == "true" || op == "false") return op == "true" ? kDefinitelyTrue : kDefinitelyFalse;
    if (op == "present") return member(tree, person_of(tree.variable, people), i, people);
    if (op == "!") return !value(tree.operands[0], i, people);
    if (op == "=>") return (!value(tree.operands[0], i, people)) | value(tree.operands[1], i, people);
    if (op == "X") return next(tree, i, people);
    if (!tree.set.empty()) return quantifier(tree, i, people);
    if (op.find_first_of("<>=") != std::string::npos) return comparison(tree, i, people);
    if (op != "&" && op != "|") return temporal(tree, i, people);
    TruthAndBounds total = op == "&" ? kDefinitelyTrue : kDefinitelyFalse;
    for (const FormulaTree& operand : tree.operands) {
      total = op == "&" ? total & value(operand, i, people) : total | value(operand, i, people);
    }
    return total;
  }

  const RunContext& context_;
  std::map<std::tuple<const FormulaTree*, size_t, BoundPeople>, TruthAndBounds> memo_;
};

}  // namespace

OfflineVerdict evaluate_by_definition(const FormulaTree& tree, const RunContext& context) {
  const auto [truth, low, high] = ReferenceEvaluator(context).value(tree, 0, {});
  OfflineVerdict evaluation;
  if (truth != 0) evaluation.value = truth > 0;
  if (low == high) evaluation.robustness = low;
  return evaluation;
}

}  // namespace crowdcheck::logic::reference
