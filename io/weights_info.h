// What `info` says of a weights file.
#pragma once

#include <string>
#include <string_view>

namespace crowdcheck {
struct Weights;
}

namespace crowdcheck::io {

bool begins_as_weights(std::string_view bytes);

// By its name, or the first bytes of a regular file.
bool is_meant_as_weights(const std::string& path);

// From a file, or "library:NAME". Throws Error.
Weights read_weights(const std::string& path);

}  // namespace crowdcheck::io
