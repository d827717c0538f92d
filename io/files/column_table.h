// A table that a caller of the libraries holds in memory, as one array for each column. It is read by the same code as
// a file of CSV, but its numbers are never turned into text.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "base/error.h"

namespace crowdcheck {

struct ColumnTable {
  struct Column {
    std::string heading;
    std::variant<std::vector<double>, std::vector<int64_t>, std::vector<std::string>> cells;
    std::vector<bool> masked = {};  // Which cells have no value. It may be left empty if all have one.

    [[nodiscard]] size_t size() const;
    [[nodiscard]] bool is_masked(size_t row) const { return !masked.empty() && masked[row]; }

    // The cell as a file would spell it. A whole number of type double ends in ".0".
    [[nodiscard]] std::string text(size_t row) const;
  };

  std::vector<Column> columns;  // There is at least one, and all have the same length.

  [[nodiscard]] size_t rows() const { return columns.front().size(); }
};

namespace io {

// Returns a source that stands for the table. Messages call row k of the table line k + 2, as in a file with a header.
std::shared_ptr<const Source> make_table_source(std::string name, std::shared_ptr<const ColumnTable> table);

// Returns the table as CSV. A checkpoint identifies a table by the digest of this text, so it must never change.
std::string table_as_csv(const ColumnTable& table);

}  // namespace io
}  // namespace crowdcheck
