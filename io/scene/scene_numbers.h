// Evaluates the `numbers` section of a scene, and the arithmetic that may stand wherever a scene has a number.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/scene/yaml_node.h"

namespace crowdcheck::io {

class SceneNumbers {
 public:
  // Evaluates the numbers that `root` defines, and lets every node under it use them while this object lives. Throws
  // Error.
  explicit SceneNumbers(YamlNode& root);
  SceneNumbers(const SceneNumbers&) = delete;
  SceneNumbers& operator=(const SceneNumbers&) = delete;

  [[nodiscard]] bool has(const std::string& name) const { return entries_.contains(name); }

  // Evaluates a scalar made of numbers, names, + - * / and parentheses. The result is finite. Throws Error.
  double evaluate(const YamlNode& node);

  // Call this after reading the scene. It warns of an unused number that --set changed, and throws Error for an unused
  // one that --set added.
  void check_overrides_are_used(Warnings& warnings) const;

 private:
  class ArithmeticParser;
  struct NamedNumber {
    const YamlNode* node = nullptr;
    std::optional<double> value = std::nullopt;
    bool used = false;
  };

  double value_of(NamedNumber& entry);
  [[nodiscard]] std::vector<std::string> names_in_file() const;

  std::map<std::string, NamedNumber> entries_;
  // The numbers being evaluated, each of which needs the next. It reveals cycles.
  std::vector<std::string> evaluation_stack_;
};

}  // namespace crowdcheck::io
