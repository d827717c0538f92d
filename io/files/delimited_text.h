// Reads the rows and cells of delimited text, or of a table in memory, one row at a time.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "io/files/column_table.h"

namespace crowdcheck::io {

// This separator stands for any run of spaces and tabs.
inline constexpr char kWhitespaceSeparator = ' ';

class RowReader {
 public:
  // Stands before the row that starts at byte `offset`. In a table in memory, offsets count rows, and the header is 0.
  RowReader(std::shared_ptr<const Source> source, size_t offset, char separator);

  // Moves to the next row that is neither empty nor a # comment. Returns false at the end of the text.
  bool next();

  // The number of cells, not counting empty ones at the end of the row.
  [[nodiscard]] size_t size() const { return size_; }

  // Returns the cell without its quotes and surrounding blanks, or an empty text beyond the end of the row.
  [[nodiscard]] std::string_view cell(size_t index) const;

  // Whether the cell is empty, or says that there is no value. See the function is_missing_value() below.
  [[nodiscard]] bool lacks_value(size_t index) const;

  // Returns the number in a cell that is not text, which only a table in memory has.
  [[nodiscard]] std::optional<double> binary_number(size_t index) const;

  [[nodiscard]] size_t row_offset() const { return cells_.front().offset; }
  [[nodiscard]] size_t next_offset() const { return offset_; }
  [[nodiscard]] SourcePosition where(size_t index = 0) const;

  // Accepts a decimal point or a decimal comma. Returns nothing if the cell is not a number.
  [[nodiscard]] std::optional<double> try_number(size_t index) const;
  [[nodiscard]] bool is_number(size_t index) const { return try_number(index).has_value(); }

  // These throw Error, calling the column `name`, for a cell that is no number. They also refuse a table that has
  // both decimal marks, since one of the two must then separate thousands.
  double number(size_t index, std::string_view name);
  float single_precision(size_t index, std::string_view name);

 private:
  struct Cell {
    mutable std::string text;  // That of a binary number is made when it is first asked for.
    size_t offset = 0;
    std::optional<double> binary_number;
  };

  void read_memory_row();
  void read_row();
  void skip_blanks();
  bool read_quoted(std::string& text);
  [[nodiscard]] bool ends_cell(size_t offset) const;
  template <typename Real>
  Real convert(size_t index, std::string_view name, std::optional<Real> (*parse)(std::string_view));

  std::shared_ptr<const Source> source_;
  std::string_view text_;
  const ColumnTable* table_;  // It is null for text.
  size_t offset_;
  char separator_;
  char decimal_mark_ = 0;    // It is 0 until a number with a decimal mark has been read.
  std::vector<Cell> cells_;  // They are reused from row to row, to avoid allocations.
  size_t size_ = 0;
};

// Whether the cell is empty or has a common spelling of a missing value, such as NA, NaN or null.
bool is_missing_value(std::string_view cell);

// Returns "7" for 7.0, 7,0 and 7.0e+00, which is how numerical tools write ids. Any other id is unchanged.
std::string normalise_id(std::string_view cell);

// Puts the text in double quotes if it contains one of `separators`, or would otherwise not read back as it is.
std::string quote_cell(std::string_view text, std::string_view separators);

// Encodes a user's name for something as a CSV cell. A spreadsheet would evaluate one that begins with = + - or @, so
// that gets a leading apostrophe, unless it is a negative whole number. decode_name_cell() removes it again.
std::string encode_name_cell(std::string_view name);
std::string_view decode_name_cell(std::string_view cell);

// Puts the text in single quotes, and cuts it short if it is too long for a message.
std::string quote_for_message(std::string_view text);

}  // namespace crowdcheck::io
