// Text inside HTML and SVG.
#pragma once

#include <string>
#include <string_view>

namespace crowdcheck::io {

// As an element's content or a quoted attribute. It is UTF-8, and has no character that XML forbids.
std::string markup_text(std::string_view text);

// At most about `most` bytes, cut between two characters and ending in "..." if anything is left out.
std::string clipped(std::string_view text, size_t most);

}  // namespace crowdcheck::io
