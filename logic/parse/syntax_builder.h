// Builds syntax trees for the grammar. Each semantic action of the grammar calls one method, which works on the word
// that was just read and on a stack of unfinished expressions.
//
// A row is a flat sequence of operands and operators between brackets, before precedence has made a tree of it.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "logic/parse/precedence.h"
#include "logic/parse/syntax.h"

namespace crowdcheck::logic {

bool is_name_character(char character);
bool is_reserved(std::string_view word);

class SyntaxBuilder {
 public:
  explicit SyntaxBuilder(std::shared_ptr<const Source> source) : source_(std::move(source)) {}

  void note_word(std::string_view word) { word_ = word; }
  void note_content(std::string_view content) { content_ = content; }  // A name or string without its quotes.
  void note_op(Op op) { op_ = op; }

  // Each of these pushes the word that was just read.
  void push_operand() { push(Token::Kind::kOperand, op_); }
  void push_prefix() { push(Token::Kind::kPrefix, op_); }
  void push_infix() { push(Token::Kind::kInfix, op_); }
  void push_number();
  void push_name();
  void push_string();

  // Each of these changes the expression on top of the stack.
  void make_call() { top().op = Op::kCall; }
  void make_aggregate();
  void set_variable_name() { top().name = content_; }
  void mark_in_steps() { top().in_steps = true; }
  void extend_to_word() { top().end = word_end(); }

  // Each of these pops an expression and adds it to the one below.
  void take_operand();
  void take_bound();

  // close_row() turns all that was pushed since the matching open_row() into one expression.
  void open_row();
  void close_row();
  void close_parenthesis();  // The opening parenthesis must have been pushed as an operand.

  // These fill in the statement that is being read.
  void begin_import() { begin_named(PropertyStatement::Kind::kImport); }
  void begin_const() { begin_named(PropertyStatement::Kind::kConst); }
  void begin_let() { begin_named(PropertyStatement::Kind::kLet); }
  void set_query_name() { statement_.name = content_; }
  void begin_query(const char* position);
  void take_parameter() { statement_.parameters.push_back(pop()); }
  void take_threshold() { statement_.threshold = pop(); }
  void take_body() { statement_.body = pop(); }
  void take_quantile() { statement_.quantile = pop(); }
  void note_measure(Measure::Kind kind) { statement_.measure = kind; }
  void push_window() { push(Token::Kind::kPrefix, Op::kEventually); }
  void take_limit() { statement_.limits.push_back(pop()); }
  void take_relation() { statement_.relation = op_; }
  void take_other_body() { statement_.other_body = pop(); }
  void end_statement();

  // Both throw Error at `position`, which points into the source's text.
  [[noreturn]] void expected(std::string_view what, const char* position) const;
  [[noreturn]] void refuse(std::string_view cause, const char* position) const;

  std::vector<PropertyStatement> finish() && { return std::move(statements_); }

 private:
  [[nodiscard]] size_t offset(const char* position) const {
    return static_cast<size_t>(position - source_->text.data());
  }
  [[nodiscard]] size_t word_end() const { return offset(word_.data()) + word_.size(); }
  Expression& top() { return stack_.back().expression; }
  Expression pop();
  void push(Token::Kind kind, Op op);
  void begin_named(PropertyStatement::Kind kind);

  std::shared_ptr<const Source> source_;
  std::string_view word_ = std::string_view(source_->text).substr(0, 0);
  std::string_view content_;
  Op op_ = Op::kLiteral;
  std::vector<Token> stack_;
  std::vector<size_t> row_starts_;  // Where on the stack each open row begins.
  PropertyStatement statement_;
  std::vector<PropertyStatement> statements_;
};

}  // namespace crowdcheck::logic
