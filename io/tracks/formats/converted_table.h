// Converts a format that is not a plain table into one. Each row stays on the line that it came from, so that messages
// give the original file's line numbers.
#pragma once

#include <string>
#include <string_view>

#include "io/tracks/tables/table_layout.h"

namespace crowdcheck::io {

class ConvertedTable {
 public:
  explicit ConvertedTable(std::shared_ptr<const Source> source) : source_(std::move(source)) {}

  // `row` has commas between its cells, and stands for the line that `offset` is in. Offsets must ascend.
  void add(size_t offset, std::string_view row);

  // `columns` is a list such as "frame,id,x,y". Throws Error if there are no rows.
  TableLayout finish(const std::string& columns);

 private:
  std::shared_ptr<const Source> source_;
  size_t offset_ = 0;
  std::string text_;
};

}  // namespace crowdcheck::io
