// Gives syntax its meaning: looks names up, checks sorts, expands definitions and makes the nodes.
//
// Arguments are bound where they are written and passed as values, so a definition cannot capture its caller's names.
// binder.cc has the operators, and calls.cc the names, definitions and functions.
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

  // Finds the faults that a definition has whatever its arguments are. All of these throw Error.
  void check(const Definition& definition);
  const Node* formula(const Expression& expression, const File& file);
  double probability(const Expression& expression, const File& file);
  double constant(const Expression& expression, const File& file, std::string_view what);

  // A number e is carried as `e > 0`, whose margin it is. The second takes an F whose operand is a number.
  const Node* positive(const Expression& expression, const File& file);
  const Node* windowed_number(const Expression& expression, const File& file);

 private:
  // A number or truth value has a node, a string only its label, and anything else a term.
  struct Value {
    Sorts sorts = 0;
    const Node* node = nullptr;
    Term term;
    std::string label;  // A string's text, or what kind of thing a term is.
  };

  struct Context {
    const File* file = nullptr;
    std::vector<std::pair<std::string, Value>> locals;  // Parameters and variables, innermost last.
    const Definition* definition = nullptr;             // The one being expanded for `call`.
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
  // Inside a definition, blames the call: the definition has been checked, so the fault is in the arguments.
  [[nodiscard]] Term admitted(Term term, const Expression& expression, const Context& context) const;
  [[noreturn]] static void refuse(const Expression& expression, const Context& context, std::string_view cause);

  const Names& names_;
  const Vocabulary& vocabulary_;
  const ParseOptions& options_;
  NodePool& pool_;
  std::map<const Definition*, Value> values_;  // Of the definitions without parameters.
  std::set<const Definition*> expanding_;
  bool checking_library_ = false;
  int variables_ = 0;
  int depth_ = 0;
  size_t work_ = 0;
};

}  // namespace crowdcheck::logic
