// Prepares arbitrary text for use inside HTML and SVG.
#pragma once

#include <string>
#include <string_view>

namespace crowdcheck::report {

// Escapes text for an element's content or a quoted attribute. The result is UTF-8, and has no character that XML
// forbids.
std::string escape_markup(std::string_view text);

// Keeps at most `max_bytes` bytes, cutting between two characters, and appends "..." if anything was cut off.
std::string truncate_utf8(std::string_view text, size_t max_bytes);

}  // namespace crowdcheck::report
