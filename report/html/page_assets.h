// The HTML template, style sheet and scripts of the pages. The build embeds the files of report/html/assets/ in the
// program.
#pragma once

#include <map>
#include <string_view>

namespace crowdcheck::report {

// Returns the text of each file, keyed by its name.
std::map<std::string_view, std::string_view> page_sources();

}  // namespace crowdcheck::report
