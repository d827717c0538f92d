// Applies --set options to a scene's YAML tree before the scene is read from it.
#pragma once

#include <string>
#include <vector>

#include "io/scene/yaml_node.h"

namespace crowdcheck::io {

// `assignment` is "a.b.c=value" with a YAML value; `null` removes the key. An item of a list is addressed by its `name`
// or by its index from 0. The new nodes have their positions in the option's text, so errors point there. Throws Error.
void apply_override(YamlNode& root, const std::string& assignment, const std::string& option = "--set");

// Throws Error if an option added a key to `root` that is not among the `known` there, but is one of the scene's
// numbers or a key of its model.
void refuse_misplaced_overrides(const YamlNode& root, const std::vector<std::string>& known);

}  // namespace crowdcheck::io
