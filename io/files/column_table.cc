#include "io/files/column_table.h"

#include <fmt/core.h>

#include <cmath>
#include <utility>

namespace crowdcheck {

size_t ColumnTable::Column::size() const {
  return std::visit([](const auto& values) { return values.size(); }, cells);
}

std::string ColumnTable::Column::text(size_t row) const {
  if (is_masked(row)) return "";
  if (const auto* words = std::get_if<std::vector<std::string>>(&cells)) return (*words)[row];
  if (const auto* integers = std::get_if<std::vector<int64_t>>(&cells)) return std::to_string((*integers)[row]);
  const double value = std::get<std::vector<double>>(cells)[row];
  if (std::isnan(value)) return "nan";  // Its sign bit means nothing.
  const std::string number = fmt::format("{}", value);
  return number.find_first_not_of("-0123456789") == std::string::npos ? number + ".0" : number;
}

namespace io {
namespace {

void append_csv_cell(const std::string& cell, bool ends_row, std::string& csv) {
  const bool is_quoted = cell.find_first_of(",\"\n") != std::string::npos;
  if (is_quoted) csv += '"';
  for (const char byte : cell) csv.append(byte == '"' ? 2 : 1, byte);
  if (is_quoted) csv += '"';
  csv += ends_row ? '\n' : ',';
}

}  // namespace

std::shared_ptr<const Source> make_table_source(std::string name, std::shared_ptr<const ColumnTable> table) {
  return std::make_shared<const Source>(Source{std::move(name), "", std::move(table)});
}

std::string table_as_csv(const ColumnTable& table) {
  std::string csv;
  const auto* last = &table.columns.back();
  for (const auto& column : table.columns) append_csv_cell(column.heading, &column == last, csv);
  for (size_t row = 0; row < table.rows(); ++row) {
    for (const auto& column : table.columns) append_csv_cell(column.text(row), &column == last, csv);
  }
  return csv;
}

}  // namespace io
}  // namespace crowdcheck
