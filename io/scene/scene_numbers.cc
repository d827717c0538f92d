#include "io/scene/scene_numbers.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "base/text/text.h"
#include "base/text/typography.h"
#include "io/files/delimited_text.h"
#include "io/scene/sweep_range.h"

namespace crowdcheck::io {
namespace {

// This limits the nesting of parentheses and signs in one value, and chains of numbers that refer to one another.
constexpr size_t kMaxArithmeticDepth = 32;

bool starts_number_name(unsigned char byte) { return std::isalpha(byte) != 0 || byte == '_' || byte > 127; }
bool continues_number_name(unsigned char byte) { return starts_number_name(byte) || std::isdigit(byte) != 0; }

bool is_number_name(std::string_view text) {
  return !text.empty() && starts_number_name(text.front()) && std::ranges::all_of(text, continues_number_name);
}

void attach_numbers(YamlNode& node, SceneNumbers* numbers) {
  node.numbers = numbers;
  for (YamlNode& child : node.children) attach_numbers(child, numbers);
}

}  // namespace

// A recursive-descent parser that evaluates as it reads.
class SceneNumbers::ArithmeticParser {
 public:
  ArithmeticParser(SceneNumbers& numbers, const YamlNode& node)
      : numbers_(numbers), node_(node), text_(with_plain_signs(node.text)), rest_(text_) {}

  double parse() {
    const double value = sum(0);
    if (!rest_.empty()) refuse("expected + - * or /");
    return value;
  }

 private:
  bool take(char symbol) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\n"), rest_.size()));
    if (!rest_.starts_with(symbol)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  double sum(size_t depth) {
    for (double value = product(depth);;) {
      const bool adds = take('+');
      if (!adds && !take('-')) return value;
      value = require_finite(value + (adds ? 1 : -1) * product(depth));
    }
  }

  double product(size_t depth) {
    for (double value = factor(depth);;) {
      const bool multiplies = take('*');
      if (!multiplies && !take('/')) return value;
      const double other = factor(depth);
      value = require_finite(multiplies ? value * other : value / other);
    }
  }

  double factor(size_t depth) {
    if (depth > kMaxArithmeticDepth) refuse(fmt::format("it is nested more than {} deep", kMaxArithmeticDepth));
    if (take('-')) return -factor(depth + 1);
    if (take('+')) return factor(depth + 1);
    if (take('(')) {
      const double value = sum(depth + 1);
      if (!take(')')) refuse("expected ')'");
      return value;
    }
    if (!rest_.empty() && starts_number_name(rest_.front())) return named_number();
    double value = 0;
    const auto [end, problem] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (problem != std::errc()) refuse("expected a number, a name or '('");
    rest_.remove_prefix(static_cast<size_t>(end - rest_.data()));
    return value;
  }

  double named_number() {
    const std::string name(rest_.begin(), std::ranges::find_if_not(rest_, continues_number_name));
    const auto found = numbers_.entries_.find(name);
    if (found == numbers_.entries_.end()) {
      refuse(fmt::format("there is no {} under 'numbers'{}", quote_for_message(name),
                         did_you_mean(name, numbers_.names_in_file())));
    }
    const std::vector<std::string>& open = numbers_.evaluation_stack_;
    if (const auto again = std::ranges::find(open, name); again != open.end()) {
      throw Error(position(), fmt::format("{} is defined by itself: {} needs {}", quote_for_message(name),
                                          fmt::join(again, open.end(), " needs "), name));
    }
    if (open.size() > kMaxArithmeticDepth) {
      throw Error(position(), fmt::format("numbers are made of one another more than {} deep", kMaxArithmeticDepth));
    }
    rest_.remove_prefix(name.size());
    found->second.used = true;
    return numbers_.value_of(found->second);
  }

  [[nodiscard]] double require_finite(double value) const {
    if (std::isfinite(value)) return value;
    throw Error(node_.where, fmt::format("{} divides by 0 or is too large", quote_for_message(node_.text)));
  }

  // A quoted or multi-line scalar differs from its text in the file, so errors in it point at its start.
  [[nodiscard]] SourcePosition position() const {
    SourcePosition where = node_.where;
    const bool verbatim = std::string_view(where.source->text).substr(where.offset).starts_with(text_);
    if (verbatim) where.offset += text_.size() - rest_.size();
    return where;
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw Error(position(), fmt::format("{} must be a number, not {}: {}", quote_for_message(node_.key),
                                        quote_for_message(node_.text), cause));
  }

  SceneNumbers& numbers_;
  const YamlNode& node_;
  std::string text_;
  std::string_view rest_;
};

SceneNumbers::SceneNumbers(YamlNode& root) {
  attach_numbers(root, this);
  const YamlNode* section = root.find("numbers");
  if (section == nullptr) return;
  for (const YamlNode& node : section->entries()) {
    if (!is_number_name(node.key)) {
      throw Error(node.key_where, fmt::format("{} cannot name a number: use letters, digits and '_', and begin with a "
                                              "letter",
                                              quote_for_message(node.key)));
    }
    entries_[node.key] = {&node};
  }
  for (const YamlNode& node : section->entries()) value_of(entries_[node.key]);
}

double SceneNumbers::evaluate(const YamlNode& node) {
  if (const std::optional<double> value = parse_number(node.text)) return *value;
  if (SweepRange::is_range_text(node.text)) {
    throw Error(node.where, fmt::format("{} must be one number; only --set and --const of check take a range",
                                        quote_for_message(node.key)));
  }
  if (const size_t colon = node.text.find(':'); node.is_overridden && colon != std::string::npos) {
    if (parse_number(node.text.substr(0, colon))) node.refuse("a number or, in check, a range FIRST:STEP:LAST");
  }
  if (node.text.find(',') != std::string::npos) node.refuse("a number with a decimal point");
  // If nothing suggests arithmetic, the message does not mention it.
  const bool is_plain = entries_.empty() && with_plain_signs(node.text).find_first_of("+-*/(") == std::string::npos;
  if (node.kind != YamlNode::Kind::kScalar || is_plain) node.refuse("a number");
  return ArithmeticParser(*this, node).parse();
}

double SceneNumbers::value_of(NamedNumber& entry) {
  if (!entry.value) {
    evaluation_stack_.push_back(entry.node->key);
    entry.value = evaluate(*entry.node);
    evaluation_stack_.pop_back();
  }
  return *entry.value;
}

std::vector<std::string> SceneNumbers::names_in_file() const {
  std::vector<std::string> names;
  for (const auto& [name, entry] : entries_) {
    if (!entry.node->is_added_by_option) names.push_back(name);
  }
  return names;
}

void SceneNumbers::check_overrides_are_used(Warnings& warnings) const {
  for (const auto& [name, entry] : entries_) {
    if (entry.used) continue;
    if (entry.node->is_added_by_option) {
      throw Error(entry.node->key_where, fmt::format("the scene has no number {}{}", quote_for_message(name),
                                                     did_you_mean(name, names_in_file())));
    }
    if (entry.node->is_overridden) {
      warnings.push_back(
          fmt::format("the number {} is set, but nothing in the scene uses it", quote_for_message(name)));
    }
  }
}

}  // namespace crowdcheck::io
