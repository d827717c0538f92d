// The `numbers` section, and the arithmetic that may stand wherever a scene has a number.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/scene/node.h"

namespace crowdcheck::io {

class SceneNumbers {
 public:
  // Works out the numbers that `root` names, and lets every node under it use them while this lives. Throws Error.
  explicit SceneNumbers(YamlNode& root);
  SceneNumbers(const SceneNumbers&) = delete;
  SceneNumbers& operator=(const SceneNumbers&) = delete;

  [[nodiscard]] bool has(const std::string& name) const { return entries_.contains(name); }

  // Of a scalar made of numbers, names, + - * / and parentheses. Finite. Throws Error.
  double evaluate(const YamlNode& node);

  // For when the scene has been read: a number that --set changes in vain gets a warning, one that it adds an Error.
  void check_use(Warnings& warnings) const;

 private:
  class Reader;
  struct Entry {
    const YamlNode* node = nullptr;
    std::optional<double> value = std::nullopt;
    bool used = false;
  };

  double value_of(Entry& entry);
  [[nodiscard]] std::vector<std::string> names_in_file() const;

  std::map<std::string, Entry> entries_;
  std::vector<std::string> open_;  // The numbers being worked out. Each needs the next.
};

}  // namespace crowdcheck::io
