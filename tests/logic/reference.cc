#include "tests/logic/reference.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace crowdcheck::logic::reference {
namespace {

// A truth value as -1, 0 or 1, and the least and greatest robustness. Minimum and maximum act on each.
using Triple = std::array<double, 3>;
constexpr Triple kYes{1, HUGE_VAL, HUGE_VAL};
constexpr Triple kNo{-1, -HUGE_VAL, -HUGE_VAL};
constexpr Triple kMaybe{0, -HUGE_VAL, HUGE_VAL};

Triple operator!(const Triple& x) { return {-x[0], -x[2], -x[1]}; }
Triple operator|(const Triple& x, const Triple& y) {
  return {std::max(x[0], y[0]), std::max(x[1], y[1]), std::max(x[2], y[2])};
}
Triple operator&(const Triple& x, const Triple& y) { return !((!x) | (!y)); }

using People = std::vector<size_t>;  // What each variable stands for.

People with_person(People people, size_t who) {
  people.push_back(who);
  return people;
}

size_t person_of(int variable, const People& people) {
  return variable < 0 ? 0 : people[static_cast<size_t>(variable)];
}

bool is_constant_tree(const Tree& tree) {
  if (tree.op == "number") return true;
  return (tree.op.size() == 1 || tree.op == "abs") && !tree.operands.empty() &&
         std::ranges::all_of(tree.operands, is_constant_tree);
}

class Definitions {
 public:
  explicit Definitions(const Setting& setting) : in_(setting) {}

  Triple value(const Tree& tree, size_t i, const People& people) {
    const auto key = std::tuple(&tree, i, people);
    if (const auto known = memo_.find(key); known != memo_.end()) return known->second;
    return memo_[key] = work_out(tree, i, people);
  }

 private:
  [[nodiscard]] double time(size_t i) const {
    return i < in_.times.size() ? in_.times[i] : in_.times.back() + 0.1 * static_cast<double>(i + 1 - in_.times.size());
  }
  [[nodiscard]] double height(size_t who, size_t i) const { return (*in_.run)[i].heights[who][in_.lane]; }
  [[nodiscard]] double signal(size_t which, size_t i) const { return (*in_.run)[i].signals.at(which)[in_.lane]; }

  [[nodiscard]] Triple member(const Tree& tree, size_t who, size_t i, const People& people) const {
    if (i >= in_.seen) return kMaybe;
    const bool left_out = (tree.set == "crew" && who == 1) ||
                          (tree.set == "others" && who == person_of(tree.set_variable, people)) ||
                          (tree.set == "taller(a)" && height(who, i) <= signal(0, i));
    return left_out || std::isnan(height(who, i)) ? kNo : kYes;
  }

  double aggregate(const Tree& tree, size_t i, const People& people) {
    double sum = 0;
    double count = 0;
    double least = HUGE_VAL;
    double greatest = -HUGE_VAL;
    for (size_t who = 0; who < 3; ++who) {
      if (member(tree, who, i, people) == kNo) continue;
      const People inner = with_person(people, who);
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

  double number(const Tree& tree, size_t i, const People& people) {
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

  Triple comparison(const Tree& tree, size_t i, const People& people) {
    if (i >= in_.seen && !std::ranges::all_of(tree.operands, is_constant_tree)) return kMaybe;
    const double x = number(tree.operands[0], i, people);
    const double y = number(tree.operands[1], i, people);
    if (std::isnan(x) || std::isnan(y)) return in_.undefined_is_unknown || i >= in_.seen ? kMaybe : kNo;
    const double excess = x == y ? 0 : x - y;
    const auto result = [](bool holds, double margin) { return Triple{holds ? 1.0 : -1.0, margin, margin}; };
    if (tree.op == "=") return result(x == y, -std::abs(excess));
    if (tree.op == "!=") return result(x != y, std::abs(excess));
    if (tree.op[0] == '<') return result(tree.op == "<" ? x < y : x <= y, -excess);
    return result(tree.op == ">" ? x > y : x >= y, excess);
  }

  [[nodiscard]] double distance(const Tree& tree, size_t i, size_t j) const {
    return std::abs(tree.in_steps ? static_cast<double>(j) - static_cast<double>(i) : time(j) - time(i));
  }

  Triple temporal(const Tree& tree, size_t i, const People& people) {
    const std::string& op = tree.op;
    const bool past = op == "once" || op == "historically" || op == "since";
    const bool dual = op == "G" || op == "historically";
    Triple found = kNo;
    Triple so_far = kYes;
    for (size_t j = i; j != SIZE_MAX; past ? --j : ++j) {
      if (tree.bounded ? distance(tree, i, j) > tree.to + 1e-9 : !past && j > std::max(i, in_.end)) break;
      if (!tree.bounded || distance(tree, i, j) >= tree.from - 1e-9) {
        const Triple g = value(tree.operands.back(), j, people);
        found = found | (so_far & (dual ? !g : g));
      }
      if (tree.operands.size() == 2) so_far = so_far & value(tree.operands[0], j, people);
    }
    if (op == "W") return found | so_far;
    return dual ? !found : found;
  }

  Triple next(const Tree& tree, size_t i, const People& people) {
    size_t j = tree.bounded ? i : i + 1;
    while (tree.bounded && distance(tree, i, j) < tree.to - 1e-9) ++j;
    return value(tree.operands[0], j, people);
  }

  Triple quantifier(const Tree& tree, size_t i, const People& people) {
    Triple all = kYes;
    Triple some = kNo;
    for (size_t who = 0; who < 3; ++who) {
      const Triple body = value(tree.operands[0], i, with_person(people, who));
      all = all & ((!member(tree, who, i, people)) | body);
      some = some | (member(tree, who, i, people) & body);
    }
    return tree.op == "forall" ? all : some;
  }

  Triple work_out(const Tree& tree, size_t i, const People& people) {
    const std::string& op = tree.op;
    if (op == "true" || op == "false") return op == "true" ? kYes : kNo;
    if (op == "present") return member(tree, person_of(tree.variable, people), i, people);
    if (op == "!") return !value(tree.operands[0], i, people);
    if (op == "=>") return (!value(tree.operands[0], i, people)) | value(tree.operands[1], i, people);
    if (op == "X") return next(tree, i, people);
    if (!tree.set.empty()) return quantifier(tree, i, people);
    if (op.find_first_of("<>=") != std::string::npos) return comparison(tree, i, people);
    if (op != "&" && op != "|") return temporal(tree, i, people);
    Triple total = op == "&" ? kYes : kNo;
    for (const Tree& operand : tree.operands) {
      total = op == "&" ? total & value(operand, i, people) : total | value(operand, i, people);
    }
    return total;
  }

  const Setting& in_;
  std::map<std::tuple<const Tree*, size_t, People>, Triple> memo_;
};

}  // namespace

Evaluation meaning(const Tree& tree, const Setting& setting) {
  const auto [truth, low, high] = Definitions(setting).value(tree, 0, {});
  Evaluation evaluation;
  if (truth != 0) evaluation.value = truth > 0;
  if (low == high) evaluation.robustness = low;
  return evaluation;
}

}  // namespace crowdcheck::logic::reference
