#include "io/tracks/formats/converted_table.h"

#include <fmt/core.h>

#include <algorithm>

#include "io/files/files.h"

namespace crowdcheck::io {

void ConvertedTable::add(size_t offset, std::string_view row) {
  const std::string_view passed = std::string_view(source_->text).substr(offset_, offset - offset_);
  text_.append(static_cast<size_t>(std::ranges::count(passed, '\n')), '\n').append(row);
  offset_ = offset;
}

TableLayout ConvertedTable::finish(const std::string& columns) {
  if (text_.empty()) throw Error(fmt::format("{}: the file has no rows with a position", source_->name));
  TableLayout layout = {std::make_shared<const Source>(Source{source_->name, std::move(text_)}), 0, ',', {}, {}};
  RowReader names(make_source("the format", columns), 0, ',');
  names.next();
  for (size_t i = 0; i < names.size(); ++i) layout.columns.push_back(parse_heading(names.cell(i), {source_, 0}));
  return layout;
}

}  // namespace crowdcheck::io
