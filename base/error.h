// The one error type for bad input, and the place in a file that it blames.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace crowdcheck {

// A decoded (UTF-8, "\n") text and the name that messages call it by.
struct Source {
  std::string name;
  std::string text;
};

// A byte of a source. Line and column are worked out only when a message needs them.
struct SourcePosition {
  std::shared_ptr<const Source> source;  // Null for what came from no file.
  size_t offset = 0;

  [[nodiscard]] size_t line() const;    // From 1.
  [[nodiscard]] size_t column() const;  // From 1, in characters.
};

// "file:line:column: cause", then the line with a caret under the column. Just the cause if there is no source.
std::string describe(const SourcePosition& where, std::string_view cause);

// Something the user can mend. The program prints what() and exits with 2.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& cause) : std::runtime_error(cause) {}
  Error(const SourcePosition& where, std::string_view cause) : std::runtime_error(describe(where, cause)) {}
};

// Things the user should know that do not stop the work, one sentence each.
using Warnings = std::vector<std::string>;

// "; did you mean 'speed'?" for the closest of `known`, or nothing if none of them is a plausible correction.
std::string did_you_mean(std::string_view wrong, std::span<const std::string> known);

}  // namespace crowdcheck
