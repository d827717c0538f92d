#include "logic/parse/precedence.h"

#include <fmt/core.h>

#include <algorithm>

#include "logic/size_limits.h"

namespace crowdcheck::logic {
namespace {

enum Precedence : int { kTemporal, kImplication, kDisjunction, kConjunction, kRelation, kAddition, kProduct, kSign };

int precedence_of(Op infix) {
  if (is_temporal(infix)) return kTemporal;
  if (infix == Op::kImplies) return kImplication;
  if (infix == Op::kOr) return kDisjunction;
  if (infix == Op::kAnd) return kConjunction;
  if (is_comparison(infix)) return kRelation;
  return infix == Op::kAdd || infix == Op::kSubtract ? kAddition : kProduct;
}

// The precedence of the loosest infix operator that still belongs to the operand of a prefix operator.
int operand_precedence_of(Op prefix) {
  if (prefix == Op::kMinus) return kSign;
  return prefix == Op::kNot ? kRelation : kTemporal;
}

class PrecedenceClimber {
 public:
  PrecedenceClimber(std::span<Token> row, const std::shared_ptr<const Source>& source) : row_(row), source_(source) {}

  Expression build_expression_tree() {
    reject_ambiguous_temporal_operators();
    return climb(kTemporal, 0);
  }

 private:
  [[nodiscard]] std::string text(size_t begin, size_t end) const { return excerpt(*source_, begin, end); }
  [[nodiscard]] std::string text(const Expression& part) const { return text(part.begin, part.end); }

  [[noreturn]] void throw_ambiguity(size_t offset, const std::string& one, const std::string& other) const {
    throw Error({source_, offset}, fmt::format("this is ambiguous: it could mean '{}' or '{}'", one, other));
  }

  // Throws Error if a temporal operator follows a logical connective inside the operand of an earlier temporal
  // operator, as in `G a & F b`, where it is unclear how far the earlier one reaches.
  void reject_ambiguous_temporal_operators() const {
    size_t start = row_.front().expression.begin;  // Where the outermost temporal formula begins.
    const Expression* outer = nullptr;
    const Expression* connective = nullptr;
    for (const auto& [kind, token] : row_) {
      if (kind == Token::Kind::kOperand) continue;
      if (binds_variable(token.op)) {
        start = token.end;
        outer = connective = nullptr;
      } else if (kind == Token::Kind::kInfix && outer != nullptr && precedence_of(token.op) < kRelation) {
        connective = &token;
      }
      if (!is_temporal(token.op)) continue;
      if (connective != nullptr) {
        const size_t end = row_.back().expression.end;
        throw_ambiguity(token.begin, fmt::format("{} ({})", text(start, outer->end), text(outer->end, end)),
                        fmt::format("({}) {}", text(start, connective->begin), text(connective->begin, end)));
      }
      if (outer == nullptr && kind == Token::Kind::kPrefix) start = token.begin;
      outer = &token;
    }
  }

  [[noreturn]] void throw_ambiguous_chain(const Expression& pair, int depth) {
    const Expression& sign = row_[next_++].expression;
    const size_t end = climb(precedence_of(sign.op) + 1, depth).end;
    const size_t middle = pair.operands[1].begin;
    throw_ambiguity(sign.begin,
                    is_comparison(sign.op) ? fmt::format("{} & {}", text(pair), text(middle, end))
                                           : fmt::format("{} ({})", text(pair.begin, middle), text(middle, end)),
                    fmt::format("({}) {}", text(pair), text(sign.begin, end)));
  }

  [[nodiscard]] int next_precedence() const {
    return next_ < row_.size() ? precedence_of(row_[next_].expression.op) : -1;
  }

  Expression parse_operand(int depth) {
    Token& token = row_[next_++];
    if (token.kind == Token::Kind::kPrefix) {
      if (depth == kMaxNesting) throw_nesting_error({source_, token.expression.begin});
      attach_operand(token.expression, climb(operand_precedence_of(token.expression.op), depth + 1), source_);
    }
    return std::move(token.expression);
  }

  // Consumes all consecutive infix operators of one precedence, so that a long chain becomes one flat node.
  void extend_chain(Expression& left, int level, int depth) {
    Expression& chain = row_[next_].expression;
    chain.begin = left.begin;
    attach_operand(chain, std::move(left), source_);
    while (next_precedence() == level) {
      if (chain.operands.size() == 2 && (level == kImplication || level == kRelation))
        throw_ambiguous_chain(chain, depth);
      if (level >= kAddition) chain.infix_ops.push_back(row_[next_].expression.op);
      ++next_;
      attach_operand(chain, climb(level + 1, depth), source_);
    }
    if (level >= kAddition) chain.op = Op::kArithmetic;
    left = std::move(chain);
  }

  Expression climb(int loosest, int depth) {
    Expression left = parse_operand(depth);
    while (next_precedence() >= loosest) extend_chain(left, next_precedence(), depth);
    return left;
  }

  std::span<Token> row_;
  const std::shared_ptr<const Source>& source_;
  size_t next_ = 0;
};

}  // namespace

Expression build_expression_tree(std::span<Token> row, const std::shared_ptr<const Source>& source) {
  return PrecedenceClimber(row, source).build_expression_tree();
}

void attach_operand(Expression& parent, Expression&& operand, const std::shared_ptr<const Source>& source) {
  parent.end = operand.end;
  parent.height = std::max(parent.height, operand.height + 1);
  if (parent.height > kMaxHeight) throw_nesting_error({source, parent.begin});
  parent.operands.push_back(std::move(operand));
}

void throw_nesting_error(const SourcePosition& where) {
  throw Error(where, fmt::format("this is nested more than {} deep", kMaxNesting));
}

}  // namespace crowdcheck::logic
