// --set: changing a document before it is read.
#pragma once

#include <string>
#include <vector>

#include "io/scene/node.h"

namespace crowdcheck::io {

// `assignment` is "a.b.c=value" with a YAML value; `null` removes the key. The items of a list go by their `name` or
// their number from 0. What is put in has its position in the option, so errors blame that. Throws Error.
void apply_override(YamlNode& root, const std::string& assignment, const std::string& option = "--set");

// Throws Error if an option added a key to `root` that is not among the `known` there, but is one of the scene's
// numbers or a key of its model.
void refuse_misplaced_overrides(const YamlNode& root, const std::vector<std::string>& known);

}  // namespace crowdcheck::io
