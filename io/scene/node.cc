#include "io/scene/node.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "io/table.h"

namespace crowdcheck::io {
namespace {

std::string what_node_is(const Node& node) {
  switch (node.kind) {
    case Node::Kind::kScalar:
      return in_quotes(node.text);
    case Node::Kind::kList:
      return fmt::format("a list of {}", node.children.size());
    case Node::Kind::kMap:
      return "a map";
    case Node::Kind::kNull:
      break;
  }
  return "empty";
}

}  // namespace

const Node* Node::find(std::string_view name) const {
  const auto found = std::ranges::find(children, name, &Node::key);
  return kind == Kind::kMap && found != children.end() ? &*found : nullptr;
}

Node* Node::find(std::string_view name) {
  const auto found = std::ranges::find(children, name, &Node::key);
  return kind == Kind::kMap && found != children.end() ? &*found : nullptr;
}

void Node::refuse(std::string_view expected) const {
  throw Error(where, fmt::format("{} must be {}, not {}", key.empty() ? "the file" : in_quotes(key), expected,
                                 what_node_is(*this)));
}

double Node::number(Range range) const {
  const std::optional<double> value = parse_number(text);
  if (!value) refuse(text.find(',') != std::string::npos ? "a number with a decimal point" : "a number");
  if (*value < range.least || *value > range.most) refuse(fmt::format("between {} and {}", range.least, range.most));
  return *value;
}

int Node::whole_number(Range range) const {
  const double value = number(range);
  if (value != std::floor(value)) refuse("a whole number");
  return static_cast<int>(value);
}

const std::string& Node::word() const {
  const bool has_control = std::ranges::any_of(text, [](unsigned char byte) { return byte < ' '; });
  if (trim(text).empty() || has_control) refuse("one line of text");
  return text;
}

size_t Node::choice(std::span<const std::string> words) const {
  const auto found = std::ranges::find(words, text);
  if (found != words.end()) return static_cast<size_t>(found - words.begin());
  throw Error(where, fmt::format("{} must be {}{}, not {}{}", in_quotes(key), words.size() > 1 ? "one of " : "",
                                 fmt::join(words, ", "), what_node_is(*this), did_you_mean(text, words)));
}

std::span<const Node> Node::items() const {
  if (kind != Kind::kList && kind != Kind::kNull) refuse("a list");
  return children;
}

std::span<const Node> Node::items(size_t count, std::string_view form) const {
  if (kind != Kind::kList || children.size() != count) refuse(form);
  return children;
}

std::span<const Node> Node::entries() const {
  if (kind != Kind::kMap && kind != Kind::kNull) refuse("a map of 'key: value' pairs");
  return children;
}

const Node& Node::require(std::string_view name, std::string_view owner) const {
  if (const Node* child = find(name)) return *child;
  throw Error(where, fmt::format("{} needs '{}'", owner, name));
}

void Node::allow_keys(const std::vector<std::string>& known) const {
  for (const Node& entry : entries()) {
    if (std::ranges::find(known, entry.key) != known.end()) continue;
    std::string advice = did_you_mean(entry.key, known);
    if (entry.key.find(':') != std::string::npos) advice = "; put a blank after the colon";
    if (advice.empty()) advice = fmt::format("; the keys here are {}", fmt::join(known, ", "));
    throw Error(entry.key_where, fmt::format("unknown key {}{}", in_quotes(entry.key), advice));
  }
}

void Node::set_key(const std::string& name) {
  key = name;
  if (kind != Kind::kList) return;
  for (Node& item : children) item.set_key(name);
}

}  // namespace crowdcheck::io
