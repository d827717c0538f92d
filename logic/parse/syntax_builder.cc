#include "logic/parse/syntax_builder.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "base/text/code_page.h"
#include "logic/size_limits.h"

namespace crowdcheck::logic {
namespace {

// The word, or else the one character, that `rest` begins with.
std::string_view first_word(std::string_view rest) {
  constexpr size_t kLongest = 40;
  const auto continues = [&](char next) {
    return is_name_character(rest.front()) ? is_name_character(next)
                                           : (static_cast<unsigned char>(next) & 0xC0U) == 0x80U;
  };
  size_t length = 1;
  while (length < std::min(rest.size(), kLongest) && continues(rest[length])) ++length;
  return rest.substr(0, length);
}

std::string describe_word(std::string_view word) {
  const auto byte = static_cast<unsigned char>(word.front());
  if (byte == '\n') return "the end of the line";
  if (byte < ' ' || byte == 0x7F || (byte > 0x7F && word.size() == 1)) return fmt::format("the byte 0x{:02X}", byte);
  if (is_reserved(word)) return fmt::format("the reserved word '{0}' (as a name, write `{0}`)", word);
  if (byte > 0x7F) return fmt::format("'{}' (a name with such a character goes in backticks)", word);
  return fmt::format("'{}'", word);
}

}  // namespace

bool is_name_character(char character) {
  return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z') ||
         (character >= '0' && character <= '9') || character == '_';
}

bool is_reserved(std::string_view word) {
  static constexpr auto kWords = std::to_array<std::string_view>(
      {"F",   "G",    "X",     "U",     "W",    "true",         "false", "not",     "and",    "or",
       "abs", "sqrt", "min",   "max",   "once", "historically", "since", "forall",  "exists", "in",
       "sum", "mean", "count", "const", "let",  "import",       "time",  "everyone"});
  return std::ranges::find(kWords, word) != kWords.end();
}

void SyntaxBuilder::push(Token::Kind kind, Op op) {
  stack_.emplace_back().kind = kind;
  top().op = op;
  top().begin = offset(word_.data());
  extend_to_word();
}

Expression SyntaxBuilder::pop() {
  Expression expression = std::move(top());
  stack_.pop_back();
  return expression;
}

void SyntaxBuilder::push_number() {
  push(Token::Kind::kOperand, Op::kLiteral);
  const char* end = word_.data() + word_.size();
  const std::from_chars_result result = std::from_chars(word_.data(), end, top().number);
  const std::string shown = excerpt(*source_, top().begin, top().end);
  if (result.ptr != end) refuse(fmt::format("'{}' is not a number", shown), word_.data());
  if (result.ec != std::errc()) refuse(fmt::format("the number {} is out of range", shown), word_.data());
}

void SyntaxBuilder::push_name() {
  push(Token::Kind::kOperand, Op::kName);
  require_readable(content_, {source_, top().begin});
  top().name = content_;
}

void SyntaxBuilder::push_string() {
  push(Token::Kind::kOperand, Op::kString);
  require_readable(content_, {source_, top().begin});
  top().name = content_;
}

void SyntaxBuilder::make_aggregate() {
  if (top().op == Op::kMin) top().op = Op::kSetMin;
  if (top().op == Op::kMax) top().op = Op::kSetMax;
}

void SyntaxBuilder::take_operand() {
  Expression operand = pop();
  attach_operand(top(), std::move(operand), source_);
}

void SyntaxBuilder::take_bound() {
  Expression bound = pop();
  top().height = std::max(top().height, bound.height + 1);
  top().bounds.push_back(std::move(bound));
}

void SyntaxBuilder::open_row() {
  if (row_starts_.size() > kMaxNesting) throw_nesting_error({source_, offset(word_.data())});
  row_starts_.push_back(stack_.size());
}

void SyntaxBuilder::close_row() {
  Expression whole = build_expression_tree(std::span(stack_).subspan(row_starts_.back()), source_);
  stack_.resize(row_starts_.back());
  row_starts_.pop_back();
  stack_.push_back({Token::Kind::kOperand, std::move(whole)});
}

void SyntaxBuilder::close_parenthesis() {
  Expression inner = pop();
  inner.begin = top().begin;
  top() = std::move(inner);
  extend_to_word();
}

void SyntaxBuilder::begin_named(PropertyStatement::Kind kind) {
  statement_.kind = kind;
  statement_.name = content_;
  statement_.begin = offset(word_.data());
}

void SyntaxBuilder::begin_query(const char* position) {
  stack_.clear();  // Drops what was pushed by a failed attempt to read the head of a query.
  statement_.begin = offset(position);
}

void SyntaxBuilder::end_statement() {
  if (statement_.kind == PropertyStatement::Kind::kQuery)
    statement_.query = single_line_text(*source_, statement_.begin, word_end());
  statements_.push_back(std::exchange(statement_, {}));
}

void SyntaxBuilder::expected(std::string_view what, const char* position) const {
  const std::string_view rest = std::string_view(source_->text).substr(offset(position));
  if (rest.empty()) {
    const size_t last = source_->text.find_last_not_of(" \t\r\n");
    throw Error({source_, last + 1}, fmt::format("expected {}, found the end of the text", what));
  }
  refuse(fmt::format("expected {}, found {}", what, describe_word(first_word(rest))), position);
}

void SyntaxBuilder::refuse(std::string_view cause, const char* position) const {
  throw Error({source_, offset(position)}, cause);
}

}  // namespace crowdcheck::logic
