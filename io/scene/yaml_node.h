// The tree of a YAML or JSON document. Each node knows its position in the source, so its typed accessors can throw
// errors that name the file and the line.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::io {

class SceneNumbers;

struct YamlNode {
  enum class Kind { kNull, kScalar, kList, kMap };

  Kind kind = Kind::kNull;
  std::string text;                // The text of a scalar.
  std::vector<YamlNode> children;  // The items of a list, or the entries of a map.
  SourcePosition where;
  std::string key;                  // Its key in its map. The items of a list take the list's key, for messages.
  SourcePosition key_where;         // It is set only for an entry of a map.
  bool is_implicit = false;         // It is a map that was created on the path to a key that --set names.
  bool is_overridden = false;       // An option set it.
  bool is_added_by_option = false;  // An option set it, under a key that the file does not have.
  // The named numbers that number() may refer to. If null, arithmetic is not accepted either.
  SceneNumbers* numbers = nullptr;

  // These return null if the node is not a map or lacks the key.
  [[nodiscard]] const YamlNode* find(std::string_view name) const;
  [[nodiscard]] YamlNode* find(std::string_view name);

  // All of the following throw Error unless the node is what they ask for. An empty value is an empty list or map.
  [[nodiscard]] double number(NumberRange range) const;
  [[nodiscard]] int whole_number(NumberRange range) const;
  [[nodiscard]] double time() const;  // Reads a time on a recording's clock, as seconds or as a timestamp.
  [[nodiscard]] const std::string& single_line() const;
  [[nodiscard]] size_t choice(std::span<const std::string> words) const;
  [[nodiscard]] std::span<const YamlNode> items() const;
  [[nodiscard]] std::span<const YamlNode> items(size_t count, std::string_view form) const;
  [[nodiscard]] std::span<const YamlNode> entries() const;
  [[nodiscard]] const YamlNode& require(std::string_view name, std::string_view owner) const;
  void allow_keys(const std::vector<std::string>& known) const;

  // Throws "'key' must be <expected>, not <what it is>".
  [[noreturn]] void refuse(std::string_view expected) const;

  // Sets the key, and that of the items below.
  void set_key(const std::string& name);
};

// Leaves `value` as it is if the map lacks the key.
inline void read_optional_number(const YamlNode& map, std::string_view key, NumberRange range, double& value) {
  if (const YamlNode* node = map.find(key)) value = node->number(range);
}

// The document that starts at byte `offset`, with aliases and `<<` expanded. Throws Error for bad syntax, a key given
// twice, a second document, and nesting or expansion beyond what any real file needs.
YamlNode parse_yaml(const std::shared_ptr<const Source>& source, size_t offset = 0);

}  // namespace crowdcheck::io
