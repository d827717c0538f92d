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

#include "logic/node.h"
#include "logic/parse/symbol_table.h"

namespace crowdcheck::logic {

class Binder {
 public:
  Binder(const SymbolTable& symbols, const Vocabulary& vocabulary, const ParseOptions& options, NodePool& pool)
      : symbols_(symbols), vocabulary_(vocabulary), options_(options), pool_(pool) {}

  // Finds the errors that a definition has whatever its arguments are. Like every public method, it throws Error.
  void check_definition(const Definition& definition);
  const FormulaNode* bind_formula(const Expression& expression, const ParsedFile& file);
  double bind_probability(const Expression& expression, const ParsedFile& file);
  double bind_constant(const Expression& expression, const ParsedFile& file, std::string_view what);

  // Binds a numeric expression e as the formula `e > 0`, whose robustness is e.
  const FormulaNode* bind_as_positive(const Expression& expression, const ParsedFile& file);
  // Binds an F whose operand is numeric, treating the operand as bind_as_positive() does.
  const FormulaNode* bind_windowed_number(const Expression& expression, const ParsedFile& file);

 private:
  // A number or truth value has a node, a string only its label, and anything else a term.
  struct BoundValue {
    Sorts sorts = 0;
    const FormulaNode* node = nullptr;
    Term term;
    std::string label;  // A string's text, or for a term, the kind of thing that messages call it.
  };

  struct BindingContext {
    const ParsedFile* file = nullptr;
    std::vector<std::pair<std::string, BoundValue>> locals;  // Parameters and variables, innermost last.
    const Definition* definition = nullptr;                  // The definition that is being expanded.
    SourcePosition call_site;                                // The outermost call that led here, if any.
  };

  static BoundValue number_value(const FormulaNode* node) { return {kNumber, node, {}, {}}; }
  static BoundValue truth_value(const FormulaNode* node) { return {kTruth, node, {}, {}}; }
  BoundValue placeholder(Sorts sorts) { return {sorts, pool_.leaf(Op::kPlaceholder), {}, {}}; }
  static bool is_placeholder(const BoundValue& value) {
    return value.node != nullptr && value.node->op == Op::kPlaceholder;
  }

  BindingContext start_context(const ParsedFile& file);
  BoundValue bind(const Expression& expression, BindingContext& context);
  BoundValue bind_by_operator(const Expression& expression, BindingContext& context);
  const FormulaNode* bind_number(const Expression& expression, BindingContext& context);
  const FormulaNode* bind_truth(const Expression& expression, BindingContext& context);
  const FormulaNode* bind_constant(const Expression& expression, BindingContext& context, std::string_view what);
  const FormulaNode* bind_arithmetic(const Expression& expression, BindingContext& context);
  const FormulaNode* bind_connective(const Expression& expression, BindingContext& context);
  const FormulaNode* bind_quantified(const Expression& expression, BindingContext& context);
  const FormulaNode* bind_temporal(const Expression& expression, BindingContext& context);
  TemporalBounds bind_window(const Expression& expression, BindingContext& context);
  const FormulaNode* bind_time_bound(const Expression& expression, BindingContext& context);

  BoundValue bind_name(const Expression& expression, BindingContext& context);
  BoundValue bind_call(const Expression& expression, BindingContext& context);
  BoundValue expand_definition(const Definition& definition, std::vector<BoundValue> arguments,
                               const SourcePosition& call_site);
  BoundValue constant_value(const Definition& definition, BindingContext& context);
  BoundValue apply_overload(std::span<const Function* const> overloads, std::span<const BoundValue> arguments,
                            const Expression& expression, const BindingContext& context);
  BoundValue resolve_label(const Function& function, const BoundValue& label, const Expression& expression,
                           const BindingContext& context);
  BoundValue term_value(Sorts sorts, Term term, std::string kind);
  static bool fits_parameter(const BoundValue& value, const FunctionParameter& parameter);

  [[noreturn]] void throw_unknown_name(const Expression& expression, const BindingContext& context) const;
  [[noreturn]] static void throw_wrong_sort(const BoundValue& value, std::string_view expected,
                                            const Expression& expression, const BindingContext& context);
  // Returns Vocabulary::prepare_term(term), and gives any error a position.
  [[nodiscard]] Term prepared_term(Term term, const Expression& expression, const BindingContext& context) const;
  // Throws Error at the expression. Inside a definition the error is placed at the call, because the definition has
  // been checked already and so the fault lies in the arguments.
  [[noreturn]] static void throw_at(const Expression& expression, const BindingContext& context,
                                    std::string_view cause);

  const SymbolTable& symbols_;
  const Vocabulary& vocabulary_;
  const ParseOptions& options_;
  NodePool& pool_;
  std::map<const Definition*, BoundValue> expanded_values_;  // Caches the definitions without parameters.
  std::set<const Definition*> expanding_;
  bool checking_library_ = false;
  int variables_in_scope_ = 0;
  int depth_ = 0;
  size_t expressions_bound_ = 0;
};

}  // namespace crowdcheck::logic
