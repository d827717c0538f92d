// Reads standard input line by line, returning each line as soon as it arrives.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace crowdcheck::io {

class LineReader {
 public:
  struct InputLine {
    std::string_view text;  // It has no "\n", and is valid until the next call.
    bool too_long = false;  // If true, the line was skipped and `text` is empty.
  };

  explicit LineReader(size_t max_line_bytes) : max_line_bytes_(max_line_bytes) {}

  // Blocks until one line has arrived. Returns nothing at the end of the input. Throws Error if reading fails.
  std::optional<InputLine> next();

 private:
  bool refill();

  size_t max_line_bytes_;
  std::string chunk_;
  std::string_view unread_;  // The part of `chunk_` that has not been returned yet.
  std::string line_;
  bool ended_ = false;
};

}  // namespace crowdcheck::io
