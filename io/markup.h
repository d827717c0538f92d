// Prepares arbitrary text for use inside HTML and SVG.
#pragma once

#include <string>
#include <string_view>

namespace crowdcheck::io {

// Escapes text for an element's content or a quoted attribute. The result is UTF-8, and has no character that XML
// forbids.
std::string markup_text(std::string_view text);

// Keeps at most `max_bytes` bytes, cutting between two characters, and appends "..." if anything was cut off.
std::string clipped(std::string_view text, size_t most);

}  // namespace crowdcheck::io
