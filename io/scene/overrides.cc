#include "io/scene/overrides.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text/text.h"
#include "io/files/delimited_text.h"
#include "io/files/files.h"
#include "io/scene/sections/sections.h"

namespace crowdcheck::io {
namespace {

// Returns the name by which a path addresses each child.
std::vector<std::string> child_path_names(const YamlNode& node) {
  std::vector<std::string> labels;
  for (const YamlNode& child : node.children) {
    const YamlNode* name = child.find("name");
    labels.push_back(node.kind == YamlNode::Kind::kMap ? child.key : name != nullptr ? name->text : "");
  }
  return labels;
}

struct PathStep {
  size_t child = 0;
  size_t length = 0;  // The length of the part of the path that named the child.
};

// Names may have dots in them, so the longest that fits is taken.
std::optional<PathStep> find_child_on_path(const YamlNode& node, std::string_view path) {
  std::optional<PathStep> best;
  const auto consider = [&](size_t child, std::string_view label) {
    const bool fits = path.starts_with(label) && (path.size() == label.size() || path[label.size()] == '.');
    if (fits && label.size() > (best ? best->length : 0)) best = {child, label.size()};
  };
  const std::vector<std::string> labels = child_path_names(node);
  for (size_t i = 0; i < labels.size(); ++i) consider(i, labels[i]);
  if (node.kind != YamlNode::Kind::kList) return best;
  for (size_t i = 0; i < labels.size(); ++i) consider(i, std::to_string(i));
  return best;
}

PathStep add_child(YamlNode& node, std::string_view path, const SourcePosition& where) {
  const std::string name(path.substr(0, path.find('.')));
  if (name.empty()) throw Error(where, "expected a key here");
  if (node.kind == YamlNode::Kind::kList) {
    throw Error(where, fmt::format("{} has no {} among its {} items, which go by name or by number from 0{}",
                                   quote_for_message(node.key), quote_for_message(name), node.children.size(),
                                   did_you_mean(name, child_path_names(node))));
  }
  // `none` counts as an empty map.
  if (node.kind == YamlNode::Kind::kScalar && node.text != "none") {
    throw Error(where, fmt::format("{} is a single value, with no {} in it", quote_for_message(node.key),
                                   quote_for_message(name)));
  }
  node.kind = YamlNode::Kind::kMap;
  node.text.clear();
  YamlNode& child = node.children.emplace_back();
  child.key = name;
  child.where = child.key_where = where;
  child.is_implicit = true;
  return {node.children.size() - 1, name.size()};
}

}  // namespace

void apply_override(YamlNode& root, const std::string& assignment, const std::string& option) {
  const std::shared_ptr<const Source> source = make_source(option, assignment);
  const std::string_view text = source->text;
  const size_t equals = text.find('=');
  if (equals == std::string::npos || trim(text.substr(equals + 1)).empty()) {
    throw Error({source, text.size()}, "expected key=value, as in model.law=moussaid");
  }
  std::string_view path = trim(text.substr(0, equals));
  constexpr std::ptrdiff_t kMaxDots = 32;
  if (std::ranges::count(path, '.') > kMaxDots) throw Error({source, 0}, "no key of a scene lies this deep");
  YamlNode value = parse_yaml(source, equals + 1);

  for (YamlNode* node = &root;;) {
    const SourcePosition where = {source, static_cast<size_t>(path.data() - text.data())};
    const std::optional<PathStep> existing = find_child_on_path(*node, path);
    const PathStep step = existing ? *existing : add_child(*node, path, where);
    YamlNode& child = node->children[step.child];
    if (step.length < path.size()) {
      path.remove_prefix(step.length + 1);
      node = &child;
    } else if (value.kind == YamlNode::Kind::kNull && existing) {
      node->children.erase(node->children.begin() + static_cast<std::ptrdiff_t>(step.child));
      return;
    } else {
      value.set_key(child.key);
      value.key_where = where;
      value.is_overridden = true;
      value.is_added_by_option = !existing || child.is_added_by_option;
      child = std::move(value);
      return;
    }
  }
}

void refuse_misplaced_overrides(const YamlNode& root, const std::vector<std::string>& known) {
  const YamlNode* numbers = root.find("numbers");
  for (const YamlNode& entry : root.entries()) {
    if ((!entry.is_added_by_option && !entry.is_implicit) || std::ranges::count(known, entry.key) > 0) continue;
    const bool is_number = numbers != nullptr && numbers->find(entry.key) != nullptr;
    if (!is_number && std::ranges::count(model_keys(), entry.key) == 0) continue;
    throw Error(entry.key_where,
                fmt::format("unknown key '{0}'; did you mean '{1}.{0}'?", entry.key, is_number ? "numbers" : "model"));
  }
}

}  // namespace crowdcheck::io
