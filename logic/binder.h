// Turns syntax trees into formula nodes: it looks names up, checks sorts and expands definitions.
//
// Arguments are bound where they are written and passed as values, so a definition cannot capture its caller's names.
// binder.cc handles the operators, and binder_calls.cc the names, definitions and functions.
#pragma once

#include <map>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "logic/names.h"
#include "logic/node.h"

namespace crowdcheck::logic {

class Binder {
 public:
  Binder(const Names& names, const Vocabulary& vocabulary, const ParseOptions& options, NodePool& pool)
      : names_(names), vocabulary_(vocabulary), options_(options), pool_(pool) {}

  // Finds the errors that a definition has whatever its arguments are. Like every public method, it throws Error.
  void check(const Definition& definition);
  const Node* formula(const Expression& expression, const File& file);
  double probability(const Expression& expression, const File& file);
  double constant(const Expression& expression, const File& file, std::string_view what);

  // Binds a numeric expression e as the formula `e > 0`, whose robustness is e.
  const Node* positive(const Expression& expression, const File& file);
  // Binds an F whose operand is numeric, treating the operand as bind_as_positive() does.
  const Node* windowed_number(const Expression& expression, const File& file);

 private:
  // A number or truth value has a node, a string only its label, and anything else a term.
  struct Value {
    Sorts sorts = 0;
    const Node* node = nullptr;
    Term term;
    std::string label;  // A string's text, or for a term, the kind of thing that messages call it.
  };

  struct Context {
    const File* file = nullptr;
    std::vector<std::pair<std::string, Value>> locals;  // Parameters and variables, innermost last.
    const Definition* definition = nullptr;             // The definition that is being expanded.
    SourcePosition call;                                // The outermost call that led here, if any.
  };

  static Value of_number(const Node* node) { return {kNumber, node, {}, {}}; }
  static Value of_truth(const Node* node) { return {kTruth, node, {}, {}}; }
  Value placeholder(Sorts sorts) { return {sorts, pool_.leaf(Op::kPlaceholder), {}, {}}; }
  static bool is_placeholder(const Value& value) { return value.node != nullptr && value.node->op == Op::kPlaceholder; }

  Context begin(const File& file);
  Value bind(const Expression& expression, Context& context);
  Value dispatch(const Expression& expression, Context& context);
  const Node* number(const Expression& expression, Context& context);
  const Node* truth(const Expression& expression, Context& context);
  const Node* constant(const Expression& expression, Context& context, std::string_view what);
  const Node* calculation(const Expression& expression, Context& context);
  const Node* connective(const Expression& expression, Context& context);
  const Node* quantified(const Expression& expression, Context& context);
  const Node* temporal(const Expression& expression, Context& context);
  Window window(const Expression& expression, Context& context);
  const Node* bound(const Expression& expression, Context& context);

  Value name(const Expression& expression, Context& context);
  Value call(const Expression& expression, Context& context);
  Value expand(const Definition& definition, std::vector<Value> arguments, const SourcePosition& call);
  Value constant_value(const Definition& definition, Context& context);
  Value apply(std::span<const Function* const> overloads, std::span<const Value> arguments,
              const Expression& expression, const Context& context);
  Value resolve(const Function& function, const Value& label, const Expression& expression, const Context& context);
  Value of_term(Sorts sorts, Term term, std::string kind);
  static bool fits(const Value& value, const Parameter& parameter);

  [[noreturn]] void refuse_unknown(const Expression& expression, const Context& context) const;
  [[noreturn]] static void refuse_sort(const Value& value, std::string_view expected, const Expression& expression,
                                       const Context& context);
  // Returns Vocabulary::prepare_term(term), and gives any error a position.
  [[nodiscard]] Term admitted(Term term, const Expression& expression, const Context& context) const;
  // Throws Error at the expression. Inside a definition the error is placed at the call, because the definition has
  // been checked already and so the fault lies in the arguments.
  [[noreturn]] static void refuse(const Expression& expression, const Context& context, std::string_view cause);

  const Names& names_;
  const Vocabulary& vocabulary_;
  const ParseOptions& options_;
  NodePool& pool_;
  std::map<const Definition*, Value> values_;  // Caches the definitions without parameters.
  std::set<const Definition*> expanding_;
  bool checking_library_ = false;
  int variables_ = 0;
  int depth_ = 0;
  size_t work_ = 0;
};

}  // namespace crowdcheck::logic
