#include "io/scene/numbers.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "base/text.h"
#include "base/typography.h"
#include "io/sweep/range.h"
#include "io/table.h"

namespace crowdcheck::io {
namespace {

// This limits the nesting of parentheses and signs in one value, and chains of numbers that refer to one another.
constexpr size_t kDeepestArithmetic = 32;

bool starts_number_name(unsigned char byte) { return std::isalpha(byte) != 0 || byte == '_' || byte > 127; }
bool continues_number_name(unsigned char byte) { return starts_number_name(byte) || std::isdigit(byte) != 0; }

bool is_number_name(std::string_view text) {
  return !text.empty() && starts_number_name(text.front()) && std::ranges::all_of(text, continues_number_name);
}

void share_numbers(YamlNode& node, SceneNumbers* numbers) {
  node.numbers = numbers;
  for (YamlNode& child : node.children) share_numbers(child, numbers);
}

}  // namespace

// A recursive-descent parser that evaluates as it reads.
class SceneNumbers::Reader {
 public:
  Reader(SceneNumbers& numbers, const YamlNode& node)
      : numbers_(numbers), node_(node), text_(with_plain_signs(node.text)), rest_(text_) {}

  double whole() {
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
      value = finite(value + (adds ? 1 : -1) * product(depth));
    }
  }

  double product(size_t depth) {
    for (double value = factor(depth);;) {
      const bool multiplies = take('*');
      if (!multiplies && !take('/')) return value;
      const double other = factor(depth);
      value = finite(multiplies ? value * other : value / other);
    }
  }

  double factor(size_t depth) {
    if (depth > kDeepestArithmetic) refuse(fmt::format("it is nested more than {} deep", kDeepestArithmetic));
    if (take('-')) return -factor(depth + 1);
    if (take('+')) return factor(depth + 1);
    if (take('(')) {
      const double value = sum(depth + 1);
      if (!take(')')) refuse("expected ')'");
      return value;
    }
    if (!rest_.empty() && starts_number_name(rest_.front())) return named();
    double value = 0;
    const auto [end, problem] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (problem != std::errc()) refuse("expected a number, a name or '('");
    rest_.remove_prefix(static_cast<size_t>(end - rest_.data()));
    return value;
  }

  double named() {
    const std::string name(rest_.begin(), std::ranges::find_if_not(rest_, continues_number_name));
    const auto found = numbers_.entries_.find(name);
    if (found == numbers_.entries_.end()) {
      refuse(fmt::format("there is no {} under 'numbers'{}", in_quotes(name),
                         did_you_mean(name, numbers_.names_in_file())));
    }
    const std::vector<std::string>& open = numbers_.open_;
    if (const auto again = std::ranges::find(open, name); again != open.end()) {
      throw Error(here(), fmt::format("{} is defined by itself: {} needs {}", in_quotes(name),
                                      fmt::join(again, open.end(), " needs "), name));
    }
    if (open.size() > kDeepestArithmetic) {
      throw Error(here(), fmt::format("numbers are made of one another more than {} deep", kDeepestArithmetic));
    }
    rest_.remove_prefix(name.size());
    found->second.used = true;
    return numbers_.value_of(found->second);
  }

  [[nodiscard]] double finite(double value) const {
    if (std::isfinite(value)) return value;
    throw Error(node_.where, fmt::format("{} divides by 0 or is too large", in_quotes(node_.text)));
  }

  // A quoted or multi-line scalar differs from its text in the file, so errors in it point at its start.
  [[nodiscard]] SourcePosition here() const {
    SourcePosition where = node_.where;
    const bool verbatim = std::string_view(where.source->text).substr(where.offset).starts_with(text_);
    if (verbatim) where.offset += text_.size() - rest_.size();
    return where;
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw Error(here(),
                fmt::format("{} must be a number, not {}: {}", in_quotes(node_.key), in_quotes(node_.text), cause));
  }

  SceneNumbers& numbers_;
  const YamlNode& node_;
  std::string text_;
  std::string_view rest_;
};

SceneNumbers::SceneNumbers(YamlNode& root) {
  share_numbers(root, this);
  const YamlNode* section = root.find("numbers");
  if (section == nullptr) return;
  for (const YamlNode& node : section->entries()) {
    if (!is_number_name(node.key)) {
      throw Error(node.key_where, fmt::format("{} cannot name a number: use letters, digits and '_', and begin with a "
                                              "letter",
                                              in_quotes(node.key)));
    }
    entries_[node.key] = {&node};
  }
  for (const YamlNode& node : section->entries()) value_of(entries_[node.key]);
}

double SceneNumbers::evaluate(const YamlNode& node) {
  if (const std::optional<double> value = parse_number(node.text)) return *value;
  if (SweepRange::is_spelt_by(node.text)) {
    throw Error(node.where, fmt::format("{} must be one number; only --set and --const of check take a range",
                                        in_quotes(node.key)));
  }
  if (const size_t colon = node.text.find(':'); node.overridden && colon != std::string::npos) {
    if (parse_number(node.text.substr(0, colon))) node.refuse("a number or, in check, a range FIRST:STEP:LAST");
  }
  if (node.text.find(',') != std::string::npos) node.refuse("a number with a decimal point");
  // If nothing suggests arithmetic, the message does not mention it.
  const bool is_plain = entries_.empty() && with_plain_signs(node.text).find_first_of("+-*/(") == std::string::npos;
  if (node.kind != YamlNode::Kind::kScalar || is_plain) node.refuse("a number");
  return Reader(*this, node).whole();
}

double SceneNumbers::value_of(Entry& entry) {
  if (!entry.value) {
    open_.push_back(entry.node->key);
    entry.value = evaluate(*entry.node);
    open_.pop_back();
  }
  return *entry.value;
}

std::vector<std::string> SceneNumbers::names_in_file() const {
  std::vector<std::string> names;
  for (const auto& [name, entry] : entries_) {
    if (!entry.node->added) names.push_back(name);
  }
  return names;
}

void SceneNumbers::check_use(Warnings& warnings) const {
  for (const auto& [name, entry] : entries_) {
    if (entry.used) continue;
    if (entry.node->added) {
      throw Error(entry.node->key_where,
                  fmt::format("the scene has no number {}{}", in_quotes(name), did_you_mean(name, names_in_file())));
    }
    if (entry.node->overridden) {
      warnings.push_back(fmt::format("the number {} is set, but nothing in the scene uses it", in_quotes(name)));
    }
  }
}

}  // namespace crowdcheck::io
