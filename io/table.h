// The rows and cells of delimited text, one row at a time.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"

namespace crowdcheck::io {

// As a separator: any run of blanks and tabs.
inline constexpr char kBlanks = ' ';

class Table {
 public:
  // Stands before the row that starts at byte `offset`.
  Table(std::shared_ptr<const Source> source, size_t offset, char separator);

  // Moves to the next row that is neither empty nor a # comment. False at the end of the text.
  bool next();

  // Not counting empty cells at the end of the row.
  [[nodiscard]] size_t size() const { return size_; }

  // Without its quotes and the blanks outside them. Empty beyond the end of the row.
  [[nodiscard]] std::string_view cell(size_t index) const;

  [[nodiscard]] size_t row_offset() const { return cells_.front().offset; }
  [[nodiscard]] size_t next_offset() const { return offset_; }
  [[nodiscard]] SourcePosition where(size_t index = 0) const;

  // With a decimal point or a decimal comma.
  [[nodiscard]] std::optional<double> peek_number(size_t index) const;
  [[nodiscard]] bool is_number(size_t index) const { return peek_number(index).has_value(); }

  // These throw Error, calling the column `name`, for a cell that is no number. They also refuse a table that has
  // both decimal marks, since one of the two must then separate thousands.
  double number(size_t index, std::string_view name);
  float single(size_t index, std::string_view name);

 private:
  struct Cell {
    std::string text;
    size_t offset = 0;
  };

  void read_row();
  void skip_blanks();
  bool read_quoted(std::string& text);
  [[nodiscard]] bool ends_cell(size_t offset) const;
  template <typename Real>
  Real convert(size_t index, std::string_view name, std::optional<Real> (*parse)(std::string_view));

  std::shared_ptr<const Source> source_;
  std::string_view text_;
  size_t offset_;
  char separator_;
  char decimal_mark_ = 0;    // Until one is seen.
  std::vector<Cell> cells_;  // Kept from row to row for their memory.
  size_t size_ = 0;
};

// Empty, or one of the ways in which programs write that there is no value: NA, NaN, null...
bool is_missing(std::string_view cell);

// "7" for 7.0, 7,0 and 7.0e+00, as numerical tools write ids; any other id as it is.
std::string plain_id(std::string_view cell);

// For writing: in double quotes if it holds one of `separators`, or would not read back as it is.
std::string table_cell(std::string_view text, std::string_view separators);

// A user's name for something, as a cell of CSV. A spreadsheet would run one that begins with = + - or @, so it gets an
// apostrophe in front, unless it is a negative whole number. name_in_cell() takes that off again.
std::string name_cell(std::string_view name);
std::string_view name_in_cell(std::string_view cell);

// In single quotes, and cut short if it would swamp a message.
std::string in_quotes(std::string_view text);

}  // namespace crowdcheck::io
