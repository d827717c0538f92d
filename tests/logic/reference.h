// Random formulas and runs, and a reference evaluator that follows the definitions of the logic directly. It shares no
// code with logic/.
#pragma once

#include <functional>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "tests/logic/toy_world.h"

namespace crowdcheck::logic::reference {

struct FormulaTree {
  std::string op;  // An operator as it is written, or the name of a signal or function.
  std::vector<FormulaTree> operands;
  double number = 0;
  int variable = -1;  // The variable that is bound or read; -1 stands for ann.
  std::string set;
  int set_variable = -1;  // The argument of others(..).
  bool bounded = true;
  bool in_steps = true;
  double from = 0;
  double to = 0;
};

std::string formula_text(const FormulaTree& tree);

// These draw from RapidCheck, so they must be called inside for_random_cases(). Bounds in seconds are multiples of
// 0.05.
FormulaTree random_formula();
ToyRun random_run(size_t states);
int random_below(int count);

// Fails the test with a shrunk case if `property` fails an RC_ASSERT. CROWDCHECK_CASES sets how many are tried.
void for_random_cases(int cases, const std::function<void()>& property);

struct RunContext {
  const ToyRun* run = nullptr;
  size_t lane = 0;
  size_t known_states = 0;    // Later states are unknown.
  std::vector<double> times;  // Unknown states follow every 0.1 s.
  size_t end_state = 0;       // The state at which unbounded future operators end.
  bool undefined_is_unknown = false;
};

OfflineVerdict evaluate_by_definition(const FormulaTree& tree, const RunContext& context);

}  // namespace crowdcheck::logic::reference
