// The exception type for bad input, and the positions in source texts that its messages point to.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace crowdcheck {

struct ColumnTable;

// A decoded (UTF-8, "\n") text and the name that messages call it by.
struct Source {
  std::string name;
  std::string text;

  // Arrays that a library's caller holds in memory have this in place of a text. An offset into them counts rows, with
  // the header as row 0.
  std::shared_ptr<const ColumnTable> table = nullptr;

  // Use this, and not the texts alone, since all tables have the same empty text.
  [[nodiscard]] bool has_contents_of(const Source& other) const { return table == other.table && text == other.text; }
};

// A byte offset into a source. The line and column are computed only when a message needs them.
struct SourcePosition {
  std::shared_ptr<const Source> source;  // Null if the input came from no file.
  size_t offset = 0;

  [[nodiscard]] size_t line() const;    // Counted from 1.
  [[nodiscard]] size_t column() const;  // Counted from 1, in characters.
};

// Returns "file:line:column: cause", followed by the line with a caret under the column. Without a source it returns
// only the cause, and for arrays in memory only "name:line: cause".
std::string format_diagnostic(const SourcePosition& where, std::string_view cause);

// An error that the user can correct. The program prints what() and exits with code 2.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& cause) : std::runtime_error(cause) {}
  Error(const SourcePosition& where, std::string_view cause) : std::runtime_error(format_diagnostic(where, cause)) {}
};

// Messages that the user should see but that do not stop the work, one sentence each.
using Warnings = std::vector<std::string>;

// Returns a hint such as "; did you mean 'speed'?" for the closest name in `known`, ignoring case. It is empty if no
// name is a plausible correction.
std::string did_you_mean(std::string_view wrong, std::span<const std::string> known);

}  // namespace crowdcheck
