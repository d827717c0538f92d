// Generates the random formulas and runs that reference.h declares.

#include <fmt/core.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <cmath>
#include <cstdlib>
#include <random>
#include <sstream>

#include "tests/logic/reference.h"

namespace crowdcheck::logic::reference {
namespace {

FormulaTree one_of(const std::vector<std::string>& ops) {
  FormulaTree tree;
  tree.op = ops[static_cast<size_t>(random_below(static_cast<int>(ops.size())))];
  return tree;
}

void bind_variable(FormulaTree& tree, int variables) {
  tree.variable = variables;
  tree.set = one_of({"everyone", "crew", "others", "taller(a)"}).op;
  tree.set_variable = variables - 1;
}

FormulaTree grow_formula(int depth, int variables, bool temporal);

FormulaTree grow_number(int depth, int variables) {
  FormulaTree tree = depth > 0 && random_below(3) == 2
                         ? one_of({"+", "-", "*", "/", "abs", "excess", "min", "max", "sum", "mean", "count"})
                     : variables > 0 && random_below(3) < 2
                         ? one_of({"height"})
                         : one_of({"a", "b", "c", "a", "b", "height", "number", "time"});
  tree.number = random_below(3);
  tree.variable = variables > 0 ? variables - 1 - random_below(2) : -1;
  if (tree.op == "min" || tree.op == "max" || tree.op == "sum" || tree.op == "mean" || tree.op == "count") {
    bind_variable(tree, variables);
    tree.operands = {tree.op == "count" ? grow_formula(1, variables + 1, false)
                                        : grow_number(depth - 1, variables + 1)};
  } else if (tree.op == "abs" || tree.op == "excess") {
    tree.operands = {grow_number(depth - 1, variables)};
  } else if (std::string_view("+-*/").find(tree.op) != std::string_view::npos) {
    tree.operands = {grow_number(depth - 1, variables), grow_number(depth - 1, variables)};
  }
  return tree;
}

FormulaTree grow_atom(int variables, bool with_arithmetic) {
  FormulaTree tree = random_below(8) == 7 ? one_of({"true", "false", "present", "present"})
                                          : one_of({"<", "<=", ">", ">=", "=", "!="});
  tree.variable = variables - 1;
  if (tree.op.size() > 2) return tree;
  tree.operands = {grow_number(with_arithmetic ? 2 : 0, variables), one_of({"number"})};
  tree.operands[1].number = random_below(3);
  if (random_below(6) == 5) tree.operands[1] = grow_number(0, variables);
  return tree;
}

FormulaTree grow_formula(int depth, int variables, bool temporal) {
  if (depth <= 0) return grow_atom(variables, temporal);
  FormulaTree tree = temporal && random_below(3) > 0
                         ? one_of({"F", "G", "X", "U", "W", "once", "historically", "since"})
                     : variables < 2 ? one_of({"!", "&", "|", "=>", "forall", "exists"})
                                     : one_of({"!", "&", "|", "=>"});
  tree.bounded = random_below(6) < 5;
  tree.in_steps = random_below(2) == 0;
  const int unit = tree.in_steps ? 1 : 2;
  tree.from = tree.op == "X" || random_below(2) == 0 ? 0 : random_below(3 * unit + 1);
  tree.to = tree.from + random_below(4 * unit + 1);
  if (!tree.in_steps) {
    tree.from /= 20;
    tree.to /= 20;
  }
  if (tree.op == "forall" || tree.op == "exists") bind_variable(tree, variables++);
  const bool chain = tree.op == "&" || tree.op == "|";
  const bool binary = chain || tree.op == "=>" || tree.op == "U" || tree.op == "W" || tree.op == "since";
  for (int count = binary ? 2 + (chain ? random_below(2) : 0) : 1; count > 0; --count) {
    tree.operands.push_back(grow_formula(depth - 1 - random_below(3) / 2, variables, temporal));
  }
  return tree;
}

std::string person_text(int variable) { return variable < 0 ? "ann" : fmt::format("p{}", variable); }

std::string operator_text(const FormulaTree& tree) {
  const bool temporal = std::string_view("F G X U W once historically since").find(tree.op) != std::string_view::npos;
  if (!temporal || !tree.bounded) return tree.op;
  const char* mark = tree.in_steps ? "#" : "";
  if (tree.from == 0) return fmt::format("{}<={}{}", tree.op, mark, tree.to);
  return fmt::format("{0}[{1}{2},{1}{3}]", tree.op, mark, tree.from, tree.to);
}

}  // namespace

int random_below(int count) { return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, count)); }

std::string formula_text(const FormulaTree& tree) {
  const std::string& op = tree.op;
  if (op == "number") return fmt::format("{}", tree.number);
  if (op == "height" || op == "present") return fmt::format("{}({})", op, person_text(tree.variable));
  if (tree.operands.empty()) return op;
  std::string text = formula_text(tree.operands[0]);
  if (op == "excess") return fmt::format("excess({}, {})", person_text(tree.variable), text);
  if (!tree.set.empty()) {
    const std::string set = tree.set == "others" ? fmt::format("others({})", person_text(tree.set_variable)) : tree.set;
    const std::string binding = fmt::format("{} in {}: {}", person_text(tree.variable), set, text);
    return op == "forall" || op == "exists" ? fmt::format("({} {})", op, binding) : fmt::format("{}({})", op, binding);
  }
  if (tree.operands.size() == 1) return fmt::format("({} ({}))", operator_text(tree), text);
  for (size_t k = 1; k < tree.operands.size(); ++k)
    text += fmt::format(" {} {}", operator_text(tree), formula_text(tree.operands[k]));
  return "(" + text + ")";
}

FormulaTree random_formula() {
  // Outer operators are added on purpose, since by chance few formulas would evaluate their parts at many states or for
  // many people.
  std::vector<FormulaTree> around;
  int variables = 0;
  for (int count = random_below(3); count > 0; --count) {
    FormulaTree& outer = around.emplace_back(one_of({"G", "F", "X", "forall", "exists"}));
    outer.to = random_below(7);
    if (outer.op.size() > 1) bind_variable(outer, variables++);
  }
  FormulaTree tree = grow_formula(1 + random_below(4), variables, true);
  for (; !around.empty(); around.pop_back()) {
    around.back().operands.push_back(std::move(tree));
    tree = std::move(around.back());
  }
  return tree;
}

ToyRun random_run(size_t states) {
  std::mt19937 random(static_cast<unsigned>(random_below(1 << 30)));
  // Values tend to persist from state to state, so that long windows matter.
  const auto change = [&](double& value, bool first, unsigned choices) {
    if (!first && random() % 2 == 0) return;
    const auto choice = random() % choices;
    value = choice == 3 ? std::nan("") : static_cast<double>(choice);
  };
  ToyState state;
  state.heights.resize(3);
  ToyRun run;
  for (size_t k = 0; k < states; ++k) {
    for (size_t lane = 0; lane < kLanes; ++lane) {
      for (Numbers& signal : state.signals) change(signal[lane], k == 0, 3);
      for (Numbers& height : state.heights) change(height[lane], k == 0, 4);
    }
    run.push_back(state);
  }
  return run;
}

void for_random_cases(int cases, const std::function<void()>& property) {
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  const char* wanted = std::getenv("CROWDCHECK_CASES");  // NOLINT(concurrency-mt-unsafe): no other thread runs.
  parameters.maxSuccess = wanted != nullptr ? std::stoi(wanted) : cases;
  rc::detail::TestListenerAdapter silent;
  const auto result = rc::detail::checkTestable([&] { property(); }, rc::detail::TestMetadata{}, parameters, silent);
  std::ostringstream report;
  rc::detail::printResultMessage(result, report);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << report.str();
}

}  // namespace crowdcheck::logic::reference
