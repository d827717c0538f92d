// The files of io/html/page/, which the build turns into source code.
#pragma once

#include <map>
#include <string_view>

namespace crowdcheck::io {

// Their texts, by file name.
std::map<std::string_view, std::string_view> page_sources();

}  // namespace crowdcheck::io
