#include "io/scene/yaml_node.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text/text.h"
#include "base/text/timestamp.h"
#include "io/files/delimited_text.h"
#include "io/scene/scene_numbers.h"

namespace crowdcheck::io {
namespace {

std::string describe_node(const YamlNode& node) {
  switch (node.kind) {
    case YamlNode::Kind::kScalar:
      return quote_for_message(node.text);
    case YamlNode::Kind::kList:
      return fmt::format("a list of {}", node.children.size());
    case YamlNode::Kind::kMap:
      return "a map";
    case YamlNode::Kind::kNull:
      break;
  }
  return "empty";
}

[[noreturn]] void refuse_value(const YamlNode& node, double value, std::string_view expected) {
  if (parse_number(node.text)) node.refuse(expected);
  throw Error(node.where, fmt::format("{} must be {}, and {} is {}", quote_for_message(node.key), expected,
                                      quote_for_message(node.text), value));
}

}  // namespace

const YamlNode* YamlNode::find(std::string_view name) const {
  const auto found = std::ranges::find(children, name, &YamlNode::key);
  return kind == Kind::kMap && found != children.end() ? &*found : nullptr;
}

YamlNode* YamlNode::find(std::string_view name) {
  const auto found = std::ranges::find(children, name, &YamlNode::key);
  return kind == Kind::kMap && found != children.end() ? &*found : nullptr;
}

void YamlNode::refuse(std::string_view expected) const {
  throw Error(where, fmt::format("{} must be {}, not {}", key.empty() ? "the file" : quote_for_message(key), expected,
                                 describe_node(*this)));
}

double YamlNode::number(NumberRange range) const {
  const std::optional<double> value = numbers != nullptr ? numbers->evaluate(*this) : parse_number(text);
  if (!value) refuse(text.find(',') != std::string::npos ? "a number with a decimal point" : "a number");
  if (*value < range.least || *value > range.most) {
    refuse_value(*this, *value, fmt::format("between {} and {}", range.least, range.most));
  }
  return *value;
}

int YamlNode::whole_number(NumberRange range) const {
  const double value = number(range);
  // Arithmetic rounds: 0.07 * 100 is not quite 7.
  const double slack = parse_number(text) ? 0 : 1e-9;
  if (std::abs(value - std::round(value)) > slack) refuse_value(*this, value, "a whole number");
  return static_cast<int>(std::round(value));
}

double YamlNode::time() const {
  if (const std::optional<Timestamp> stamp = parse_timestamp(text)) return stamp->seconds;
  // A malformed date must be caught here, or it would be evaluated as a subtraction.
  const std::string_view advice = timestamp_error_hint(text);
  if (!advice.empty()) throw Error(where, fmt::format("cannot read {} as a time; {}", quote_for_message(text), advice));
  return number({-1e11, 1e11});
}

const std::string& YamlNode::single_line() const {
  const bool has_control = std::ranges::any_of(text, [](unsigned char byte) { return byte < ' '; });
  if (trim(text).empty() || has_control) refuse("one line of text");
  return text;
}

size_t YamlNode::choice(std::span<const std::string> words) const {
  const auto found = std::ranges::find(words, text);
  if (found != words.end()) return static_cast<size_t>(found - words.begin());
  throw Error(where, fmt::format("{} must be {}{}, not {}{}", quote_for_message(key), words.size() > 1 ? "one of " : "",
                                 fmt::join(words, ", "), describe_node(*this), did_you_mean(text, words)));
}

std::span<const YamlNode> YamlNode::items() const {
  if (kind != Kind::kList && kind != Kind::kNull) refuse("a list");
  return children;
}

std::span<const YamlNode> YamlNode::items(size_t count, std::string_view form) const {
  if (kind != Kind::kList || children.size() != count) refuse(form);
  return children;
}

std::span<const YamlNode> YamlNode::entries() const {
  if (kind != Kind::kMap && kind != Kind::kNull) refuse("a map of 'key: value' pairs");
  return children;
}

const YamlNode& YamlNode::require(std::string_view name, std::string_view owner) const {
  if (const YamlNode* child = find(name)) return *child;
  throw Error(where, fmt::format("{} needs '{}'", owner, name));
}

void YamlNode::allow_keys(const std::vector<std::string>& known) const {
  for (const YamlNode& entry : entries()) {
    if (std::ranges::find(known, entry.key) != known.end()) continue;
    std::string advice = did_you_mean(entry.key, known);
    if (entry.key.find(':') != std::string::npos) advice = "; put a blank after the colon";
    if (advice.empty()) advice = fmt::format("; the keys here are {}", fmt::join(known, ", "));
    throw Error(entry.key_where, fmt::format("unknown key {}{}", quote_for_message(entry.key), advice));
  }
}

void YamlNode::set_key(const std::string& name) {
  key = name;
  if (kind != Kind::kList) return;
  for (YamlNode& item : children) item.set_key(name);
}

}  // namespace crowdcheck::io
