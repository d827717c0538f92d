// The built-in property library. The build embeds the files of properties/ in the program.
#pragma once

#include <map>
#include <string_view>

namespace crowdcheck::io {

// Returns the text of each file, keyed by its name without ".bltl".
std::map<std::string_view, std::string_view> library_texts();

}  // namespace crowdcheck::io
