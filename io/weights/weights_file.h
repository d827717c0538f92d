// Recognises and reads weights files, which are in the safetensors format.
#pragma once

#include <string>
#include <string_view>

namespace crowdcheck {
struct Weights;
}

namespace crowdcheck::io {

bool has_weights_signature(std::string_view bytes);

// Decides by the file's name or, for a regular file, by its first bytes.
bool looks_like_weights(const std::string& path);

// `path` is a file, or "library:NAME" for built-in weights. Throws Error.
Weights read_weights(const std::string& path);

}  // namespace crowdcheck::io
