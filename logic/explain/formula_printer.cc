#include "logic/explain/formula_printer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string_view>

namespace crowdcheck::logic {
namespace {

std::string_view symbol_of(Op op, bool negated = false) {
  static const std::map<Op, std::pair<std::string_view, std::string_view>> kSymbols = {
      {Op::kAbs, {"abs", ""}},
      {Op::kSqrt, {"sqrt", ""}},
      {Op::kMinus, {"-", ""}},
      {Op::kAdd, {" + ", ""}},
      {Op::kSubtract, {" - ", ""}},
      {Op::kMultiply, {" * ", ""}},
      {Op::kDivide, {" / ", ""}},
      {Op::kMin, {"min", ""}},
      {Op::kMax, {"max", ""}},
      {Op::kSetMin, {"min", ""}},
      {Op::kSetMax, {"max", ""}},
      {Op::kSum, {"sum", ""}},
      {Op::kMean, {"mean", ""}},
      {Op::kCount, {"count", ""}},
      {Op::kLess, {" < ", ""}},
      {Op::kAtMost, {" <= ", ""}},
      {Op::kGreater, {" > ", ""}},
      {Op::kAtLeast, {" >= ", ""}},
      {Op::kEqual, {" = ", ""}},
      {Op::kUnequal, {" != ", ""}},
      {Op::kNext, {"X", ""}},
      {Op::kUntil, {" U", ""}},
      {Op::kWeakUntil, {" W", ""}},
      {Op::kSince, {" since", ""}},
      {Op::kTrue, {"true", "false"}},
      {Op::kOr, {" | ", " & "}},
      {Op::kEventually, {"F", "G"}},
      {Op::kExists, {"exists ", "forall "}},
      {Op::kOnce, {"once", "historically"}}};
  return negated ? kSymbols.at(op).second : kSymbols.at(op).first;
}

bool has_dual(Op op) {
  return op == Op::kTrue || op == Op::kOr || op == Op::kExists || op == Op::kEventually || op == Op::kOnce;
}

std::string number_text(double value) {
  if (std::isnan(value)) return "(0 / 0)";
  if (std::isinf(value)) return value > 0 ? "(1 / 0)" : "(-1 / 0)";
  return fmt::format("{:.15g}", value);
}

std::string window_text(const FormulaNode& node) {
  const TemporalBounds& window = node.window;
  if (!window.bounded) return " ";
  const char* unit = window.in_steps ? "#" : "";
  if (window.from == 0 || node.op == Op::kNext) return fmt::format("<={}{} ", unit, number_text(window.to));
  return fmt::format("[{0}{1},{0}{2}] ", unit, number_text(window.from), number_text(window.to));
}

class FormulaPrinter {
 public:
  FormulaPrinter(const Vocabulary& vocabulary, VariableNames names, size_t max_bytes)
      : vocabulary_(vocabulary), names_(std::move(names)), max_bytes_(max_bytes) {}

  std::string print(SignedNode signed_node) {
    write(signed_node);
    if (text_.size() <= max_bytes_) return text_;
    size_t end = max_bytes_;
    while (end > 0 && (static_cast<unsigned char>(text_[end]) & 0xC0U) == 0x80U) --end;
    return text_.substr(0, end) + "...";
  }

 private:
  void write(SignedNode signed_node) {
    const FormulaNode& node = *signed_node.node;
    if (text_.size() > max_bytes_) return;
    if (signed_node.negated && !has_dual(node.op)) {
      text_ += '!';
      write_bracketed(SignedNode(node), node.op != Op::kTruthTerm);
    } else if (binds_variable(node.op)) {
      write_quantified(signed_node);
    } else if (node.op == Op::kOr || is_temporal(node.op)) {
      write_operator(signed_node);
    } else if (node.op == Op::kTrue) {
      text_ += symbol_of(node.op, signed_node.negated);
    } else {
      write_value(node);
    }
  }

  void write_bracketed(SignedNode signed_node, bool brackets) {
    if (brackets) text_ += '(';
    write(signed_node);
    if (brackets) text_ += ')';
  }

  void write_operator(SignedNode signed_node) {
    const FormulaNode& node = *signed_node.node;
    const std::string_view symbol = signed_node.is_implication() ? " => " : symbol_of(node.op, signed_node.negated);
    const bool is_prefix = node.op != Op::kOr && node.operands.size() == 1;
    for (size_t k = 0; k < node.operands.size(); ++k) {
      if (k > 0 || is_prefix) text_.append(symbol).append(node.op == Op::kOr ? "" : window_text(node));
      const SignedNode operand(*node.operands[k], signed_node.negates_operand(k));
      const Op op = operand.node->op;
      const bool is_joined = op == Op::kOr || (is_temporal(op) && operand.node->operands.size() > 1);
      // Without brackets, a prefix operator would take in all that follows it.
      const bool is_open = is_joined || (!is_prefix && (is_temporal(op) || op == Op::kExists));
      write_bracketed(operand, is_open && (!operand.negated || has_dual(op)));
    }
  }

  void write_quantified(SignedNode signed_node) {
    const FormulaNode& node = *signed_node.node;
    const bool is_number = node.op != Op::kExists;
    const VariableNames outer = names_;
    text_.append(symbol_of(node.op, signed_node.negated)).append(is_number ? "(" : "");
    text_.append(variable_name(node.variable)).append(" in ");
    write(SignedNode(*node.operands[0]));
    text_ += ": ";
    names_.erase(node.variable);
    write(SignedNode(*node.operands[1], signed_node.negates_operand(1)));
    names_ = outer;
    if (is_number) text_ += ')';
  }

  void write_value(const FormulaNode& node) {
    if (node.op == Op::kLiteral || node.op == Op::kTime) {
      text_ += node.op == Op::kTime ? "time" : number_text(node.number);
    } else if (node.op == Op::kArithmetic) {
      write_arithmetic(node);
    } else if (is_comparison(node.op)) {
      write(SignedNode(*node.operands[0]));
      text_ += symbol_of(node.op);
      write(SignedNode(*node.operands[1]));
    } else if (node.op <= Op::kSqrt) {
      text_ += symbol_of(node.op);
      write_bracketed(SignedNode(*node.operands[0]), node.op != Op::kMinus || node.operands[0]->op == Op::kArithmetic);
    } else {
      write_term(node.term, node.op == Op::kNumberTerm ? kNumber : node.op == Op::kTruthTerm ? kTruth : kSet, node);
    }
  }

  void write_arithmetic(const FormulaNode& node) {
    const auto precedence = [](const FormulaNode& chain) {
      return chain.infix_ops[0] >= Op::kMin ? 2 : chain.infix_ops[0] >= Op::kMultiply ? 1 : 0;
    };
    const bool is_call = precedence(node) == 2;
    if (is_call) text_.append(symbol_of(node.infix_ops[0])).append("(");
    for (size_t k = 0; k < node.operands.size(); ++k) {
      const FormulaNode& operand = *node.operands[k];
      if (k > 0) text_ += is_call ? ", " : symbol_of(node.infix_ops[k - 1]);
      write_bracketed(SignedNode(operand),
                      !is_call && operand.op == Op::kArithmetic && precedence(operand) <= precedence(node));
    }
    if (is_call) text_ += ')';
  }

  // Entities of different sorts may share an id.
  void write_term(const Term& term, Sorts sorts, const FormulaNode& owner) {
    if (term.kind == Term::Kind::kOperand) {
      write(SignedNode(*owner.operands[static_cast<size_t>(term.id)]));
    } else if (term.kind == Term::Kind::kVariable) {
      text_ += names_.contains(term.id) ? quoted(names_.at(term.id)) : variable_name(term.id);
    } else if (term.kind == Term::Kind::kEntity) {
      const auto entity = std::ranges::find_if(
          vocabulary_.entities(), [&](const Entity& one) { return one.id == term.id && (one.sorts & sorts) != 0; });
      text_ += entity != vocabulary_.entities().end() ? quoted(entity->name) : "?";
    } else {
      write_call(term, owner);
    }
  }

  void write_call(const Term& call, const FormulaNode& owner) {
    const Function& function = *std::ranges::find_if(vocabulary_.functions(), [&](const Function& one) {
      return one.id == call.id && one.parameters.size() == call.arguments.size();
    });
    text_ += function.name;
    if (call.arguments.empty()) return;
    text_ += '(';
    for (size_t k = 0; k < call.arguments.size(); ++k) {
      if (k > 0) text_ += ", ";
      write_term(call.arguments[k], function.parameters[k].accepted_sorts, owner);
    }
    text_ += ')';
  }

  static std::string quoted(const std::string& name) {
    constexpr std::string_view kReserved =
        " F G X U W once historically since true false not and or forall exists in abs sqrt min max sum mean count "
        "const let import time ";
    const auto is_letter = [](char c) { return c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
    const bool is_word = !name.empty() && is_letter(name[0]) &&
                         std::ranges::all_of(name, [&](char c) { return is_letter(c) || (c >= '0' && c <= '9'); });
    return is_word && kReserved.find(' ' + name + ' ') == std::string_view::npos ? name : '`' + name + '`';
  }

  [[nodiscard]] std::string variable_name(int variable) const {
    std::string name = variable < 4 ? std::string(1, static_cast<char>('p' + variable)) : fmt::format("p{}", variable);
    while (std::ranges::count(vocabulary_.entities(), name, &Entity::name) > 0) name += '_';
    return name;
  }

  const Vocabulary& vocabulary_;
  VariableNames names_;
  size_t max_bytes_;
  std::string text_;
};

}  // namespace

bool SignedNode::is_implication() const {
  return node->op == Op::kOr && !negated && node->operands.size() == 2 && node->operands[0]->op == Op::kNot &&
         node->operands[0]->operands[0]->op != Op::kExists && node->operands[0]->operands[0]->op != Op::kEventually;
}

bool SignedNode::negates_operand(size_t operand) const {
  return is_implication() ? operand == 0 : negated && has_dual(node->op);
}

std::string print_formula(SignedNode signed_node, const Vocabulary& vocabulary, const VariableNames& names,
                          size_t max_bytes) {
  return FormulaPrinter(vocabulary, names, max_bytes).print(signed_node);
}

}  // namespace crowdcheck::logic
