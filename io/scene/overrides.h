// --set: changing a document before it is read.
#pragma once

#include <string>

#include "io/scene/node.h"

namespace crowdcheck::io {

// `assignment` is "a.b.c=value" with a YAML value; `null` removes the key. The items of a list go by their `name` or
// their number from 0. What is put in has its position in the option, so errors blame that. Throws Error.
void apply_override(YamlNode& root, const std::string& assignment, const std::string& option = "--set");

}  // namespace crowdcheck::io
