#include "logic/precedence.h"

#include <fmt/core.h>

#include <algorithm>

#include "logic/caps.h"

namespace crowdcheck::logic {
namespace {

enum Level : int { kTemporal, kImplication, kDisjunction, kConjunction, kRelation, kAddition, kProduct, kSign };

int level_of(Op infix) {
  if (is_temporal(infix)) return kTemporal;
  if (infix == Op::kImplies) return kImplication;
  if (infix == Op::kOr) return kDisjunction;
  if (infix == Op::kAnd) return kConjunction;
  if (is_comparison(infix)) return kRelation;
  return infix == Op::kAdd || infix == Op::kSubtract ? kAddition : kProduct;
}

// The precedence of the loosest infix operator that still belongs to the operand of a prefix operator.
int reach_of(Op prefix) {
  if (prefix == Op::kMinus) return kSign;
  return prefix == Op::kNot ? kRelation : kTemporal;
}

class Arranger {
 public:
  Arranger(std::span<Token> row, const std::shared_ptr<const Source>& source) : row_(row), source_(source) {}

  Expression arrange() {
    refuse_temporal_joins();
    return climb(kTemporal, 0);
  }

 private:
  [[nodiscard]] std::string text(size_t begin, size_t end) const { return excerpt(*source_, begin, end); }
  [[nodiscard]] std::string text(const Expression& part) const { return text(part.begin, part.end); }

  [[noreturn]] void refuse(size_t offset, const std::string& one, const std::string& other) const {
    throw Error({source_, offset}, fmt::format("this is ambiguous: it could mean '{}' or '{}'", one, other));
  }

  // Throws Error if a temporal operator follows a logical connective inside the operand of an earlier temporal
  // operator, as in `G a & F b`, where it is unclear how far the earlier one reaches.
  void refuse_temporal_joins() const {
    size_t start = row_.front().expression.begin;  // Where the outermost temporal formula begins.
    const Expression* outer = nullptr;
    const Expression* join = nullptr;
    for (const auto& [role, token] : row_) {
      if (role == Token::Role::kOperand) continue;
      if (binds_variable(token.op)) {
        start = token.end;
        outer = join = nullptr;
      } else if (role == Token::Role::kInfix && outer != nullptr && level_of(token.op) < kRelation) {
        join = &token;
      }
      if (!is_temporal(token.op)) continue;
      if (join != nullptr) {
        const size_t end = row_.back().expression.end;
        refuse(token.begin, fmt::format("{} ({})", text(start, outer->end), text(outer->end, end)),
               fmt::format("({}) {}", text(start, join->begin), text(join->begin, end)));
      }
      if (outer == nullptr && role == Token::Role::kPrefix) start = token.begin;
      outer = &token;
    }
  }

  [[noreturn]] void refuse_chain(const Expression& pair, int depth) {
    const Expression& sign = row_[next_++].expression;
    const size_t end = climb(level_of(sign.op) + 1, depth).end;
    const size_t middle = pair.operands[1].begin;
    refuse(sign.begin,
           is_comparison(sign.op) ? fmt::format("{} & {}", text(pair), text(middle, end))
                                  : fmt::format("{} ({})", text(pair.begin, middle), text(middle, end)),
           fmt::format("({}) {}", text(pair), text(sign.begin, end)));
  }

  [[nodiscard]] int next_level() const { return next_ < row_.size() ? level_of(row_[next_].expression.op) : -1; }

  Expression operand(int depth) {
    Token& token = row_[next_++];
    if (token.role == Token::Role::kPrefix) {
      if (depth == kMaxNesting) refuse_nesting({source_, token.expression.begin});
      attach(token.expression, climb(reach_of(token.expression.op), depth + 1), source_);
    }
    return std::move(token.expression);
  }

  // Consumes all consecutive infix operators of one precedence, so that a long chain becomes one flat node.
  void extend(Expression& left, int level, int depth) {
    Expression& chain = row_[next_].expression;
    chain.begin = left.begin;
    attach(chain, std::move(left), source_);
    while (next_level() == level) {
      if (chain.operands.size() == 2 && (level == kImplication || level == kRelation)) refuse_chain(chain, depth);
      if (level >= kAddition) chain.joins.push_back(row_[next_].expression.op);
      ++next_;
      attach(chain, climb(level + 1, depth), source_);
    }
    if (level >= kAddition) chain.op = Op::kArithmetic;
    left = std::move(chain);
  }

  Expression climb(int loosest, int depth) {
    Expression left = operand(depth);
    while (next_level() >= loosest) extend(left, next_level(), depth);
    return left;
  }

  std::span<Token> row_;
  const std::shared_ptr<const Source>& source_;
  size_t next_ = 0;
};

}  // namespace

Expression arrange(std::span<Token> row, const std::shared_ptr<const Source>& source) {
  return Arranger(row, source).arrange();
}

void attach(Expression& parent, Expression&& operand, const std::shared_ptr<const Source>& source) {
  parent.end = operand.end;
  parent.height = std::max(parent.height, operand.height + 1);
  if (parent.height > kMaxHeight) refuse_nesting({source, parent.begin});
  parent.operands.push_back(std::move(operand));
}

void refuse_nesting(const SourcePosition& where) {
  throw Error(where, fmt::format("this is nested more than {} deep", kMaxNesting));
}

}  // namespace crowdcheck::logic
