// The files of properties/, which the build turns into source code.
#pragma once

#include <map>
#include <string_view>

namespace crowdcheck::io {

// Their texts, by name without ".bltl".
std::map<std::string_view, std::string_view> library_texts();

}  // namespace crowdcheck::io
