// Standard input, a line at a time and as it comes.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace crowdcheck::io {

class LineReader {
 public:
  struct Line {
    std::string_view text;  // Without its "\n", and valid until the next call.
    bool too_long = false;  // Then it was skipped, and `text` is empty.
  };

  explicit LineReader(size_t longest_bytes) : longest_bytes_(longest_bytes) {}

  // Waits for no more than one line. Nothing at the end of the input. Throws Error if it cannot be read.
  std::optional<Line> next();

 private:
  bool refill();

  size_t longest_bytes_;
  std::string chunk_;
  std::string_view unread_;  // Of the chunk.
  std::string line_;
  bool ended_ = false;
};

}  // namespace crowdcheck::io
