#include "io/files/delimited_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>

#include "base/text/text.h"
#include "base/text/typography.h"

namespace crowdcheck::io {
namespace {

std::string with_decimal_point(std::string_view text) {
  std::string result(text);
  std::ranges::replace(result, ',', '.');
  return result;
}

// A spreadsheet's error value, such as #N/A, does not start a comment, because its row must not vanish silently.
bool starts_comment(std::string_view text) {
  constexpr std::array<std::string_view, 7> kErrors = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!",
                                                       "#NAME?", "#NUM!",   "#NULL!"};
  return text.starts_with('#') && std::ranges::none_of(kErrors, [&](auto error) { return text.starts_with(error); });
}

// Leading apostrophes are skipped, so that a name which has its own can be told from one that was given one.
bool starts_like_formula(std::string_view text) {
  const size_t first = text.find_first_not_of("' \t\r\n");
  if (first == std::string::npos || text.find_first_of("=+-@") != first) return false;
  return text[first] != '-' || first + 1 == text.size() ||
         text.find_first_not_of("0123456789", first + 1) != std::string::npos;
}

// A text in memory gets the treatment that it would get in a file, so that the same name matches in both.
std::string cleaned_cell(std::string cell, const SourcePosition& where) {
  if (std::ranges::any_of(cell, [](unsigned char byte) { return byte < ' ' || byte > '~'; })) {
    std::optional<std::string> decoded = decode_text(std::move(cell));
    if (!decoded) throw Error(where, "this row has control characters in it");
    cell = std::move(*decoded);
  }
  return std::string(without_curly_quotes(trim(cell)));
}

}  // namespace

RowReader::RowReader(std::shared_ptr<const Source> source, size_t offset, char separator)
    : source_(std::move(source)),
      text_(source_->text),
      table_(source_->table.get()),
      offset_(offset),
      separator_(separator),
      cells_(table_ != nullptr ? table_->columns.size() : 1) {}

bool RowReader::next() {
  size_ = 0;
  while (size_ == 0 && table_ != nullptr && offset_ <= table_->rows()) read_memory_row();
  while (size_ == 0 && offset_ < text_.size()) {
    skip_blanks();
    if (starts_comment(text_.substr(offset_))) {
      offset_ = std::min(text_.find('\n', offset_), text_.size() - 1) + 1;
    } else {
      read_row();
    }
  }
  return size_ > 0;
}

void RowReader::read_memory_row() {
  const size_t row = offset_ - 1;
  for (size_t index = 0; index < cells_.size(); ++index) {
    const ColumnTable::Column& column = table_->columns[index];
    Cell& cell = cells_[index] = {"", offset_, std::nullopt};
    if (offset_ == 0) {
      cell.text = cleaned_cell(column.heading, {source_, offset_});
    } else if (column.is_masked(row)) {
      continue;
    } else if (const auto* numbers = std::get_if<std::vector<double>>(&column.cells)) {
      cell.binary_number = (*numbers)[row];
    } else if (const auto* integers = std::get_if<std::vector<int64_t>>(&column.cells)) {
      cell.binary_number = static_cast<double>((*integers)[row]);
    } else {
      cell.text = cleaned_cell(column.text(row), {source_, offset_});
    }
    if (cell.binary_number || !cell.text.empty()) size_ = index + 1;
  }
  ++offset_;
}

void RowReader::skip_blanks() {
  while (offset_ < text_.size() && (text_[offset_] == ' ' || (text_[offset_] == '\t' && separator_ != '\t'))) ++offset_;
}

bool RowReader::ends_cell(size_t offset) const {
  if (offset >= text_.size()) return true;
  const char byte = text_[offset];
  return byte == '\n' || byte == separator_ || (byte == '\t' && separator_ == kWhitespaceSeparator);
}

void RowReader::read_row() {
  for (size_t index = 0;; ++index) {
    if (index == cells_.size()) cells_.emplace_back();
    Cell& cell = cells_[index];
    skip_blanks();
    cell.offset = offset_;
    if (!read_quoted(cell.text)) {
      while (!ends_cell(offset_)) ++offset_;
      cell.text = without_curly_quotes(trim(text_.substr(cell.offset, offset_ - cell.offset)));
    }
    if (!cell.text.empty()) size_ = index + 1;
    if (offset_ == text_.size() || text_[offset_++] == '\n') return;
  }
}

// A quote that does not close at the end of a cell is an ordinary character, so that it cannot swallow other rows.
bool RowReader::read_quoted(std::string& text) {
  const size_t start = offset_;
  if (!text_.substr(start).starts_with('"')) return false;
  text.clear();
  for (size_t from = start + 1, quote = 0; (quote = text_.find('"', from)) != std::string::npos; from = quote + 2) {
    text += text_.substr(from, quote - from);
    offset_ = quote + 1;
    if (text_.substr(offset_).starts_with('"')) {
      text += '"';
      continue;
    }
    if (separator_ != kWhitespaceSeparator) skip_blanks();
    if (ends_cell(offset_)) return true;
    break;
  }
  offset_ = start;
  return false;
}

std::string_view RowReader::cell(size_t index) const {
  if (index >= size_) return {};
  const Cell& found = cells_[index];
  if (found.binary_number && found.text.empty()) found.text = table_->columns[index].text(found.offset - 1);
  return found.text;
}

bool RowReader::lacks_value(size_t index) const {
  const std::optional<double> number = binary_number(index);
  return number ? std::isnan(*number) : is_missing_value(cell(index));
}

std::optional<double> RowReader::binary_number(size_t index) const {
  return index < size_ ? cells_[index].binary_number : std::nullopt;
}

SourcePosition RowReader::where(size_t index) const {
  if (index < size_) return {source_, cells_[index].offset};
  if (table_ != nullptr) return {source_, row_offset()};
  return {source_, std::min(text_.find('\n', row_offset()), text_.size())};
}

std::optional<double> RowReader::try_number(size_t index) const {
  if (const std::optional<double> number = binary_number(index)) return std::isfinite(*number) ? number : std::nullopt;
  return parse_number(with_decimal_point(cell(index)));
}

template <typename Real>
Real RowReader::convert(size_t index, std::string_view name, std::optional<Real> (*parse)(std::string_view)) {
  if (const std::optional<double> number = binary_number(index);
      number && std::abs(*number) <= std::numeric_limits<Real>::max()) {
    return static_cast<Real>(*number);
  }
  const std::string_view text = cell(index);
  if (text.empty()) throw Error(where(index), fmt::format("this row has no {}", name));
  const auto mark = std::ranges::find_if(text, [](char byte) { return byte == '.' || byte == ','; });
  const bool has_mark = mark != text.end();
  const std::optional<Real> value = has_mark && *mark == ',' ? parse(with_decimal_point(text)) : parse(text);
  if (!value) throw Error(where(index), fmt::format("{} must be a number, not {}", name, quote_for_message(text)));
  if (has_mark && decimal_mark_ == 0) decimal_mark_ = *mark;
  if (has_mark && decimal_mark_ != *mark) {
    throw Error(where(index), fmt::format("{} has a '{}' where earlier numbers have a '{}'; use one decimal mark, and "
                                          "none between thousands",
                                          quote_for_message(text), *mark, decimal_mark_));
  }
  return *value;
}

double RowReader::number(size_t index, std::string_view name) { return convert(index, name, parse_number); }

float RowReader::single_precision(size_t index, std::string_view name) { return convert(index, name, parse_float); }

bool is_missing_value(std::string_view cell) {
  if (!cell.empty() && cell.back() >= '0' && cell.back() <= '9') return false;
  constexpr std::array<std::string_view, 8> kSpellings = {"", "-", "na", "n/a", "#n/a", "nan", "null", "none"};
  return std::ranges::count(kSpellings, lower_case(trim(cell))) > 0;
}

std::string normalise_id(std::string_view cell) {
  cell = trim(cell);
  if (cell.find_first_of(".,") == std::string::npos) return std::string(cell);
  const std::optional<double> number = parse_number(with_decimal_point(cell));
  const bool whole = number && *number == std::floor(*number) && std::abs(*number) < 0x1p53;
  return whole ? std::to_string(static_cast<int64_t>(*number)) : std::string(cell);
}

std::string quote_cell(std::string_view text, std::string_view separators) {
  const auto holds = [&](std::string_view bytes) { return text.find_first_of(bytes) != std::string::npos; };
  if (!holds(separators) && !holds("\"\n\r") && without_curly_quotes(trim(text)) == text) return std::string(text);
  std::string cell = "\"";
  for (const char byte : text) cell.append(byte == '"' ? 2 : 1, byte);
  return cell + '"';
}

std::string encode_name_cell(std::string_view name) {
  // Some spreadsheets split at semicolons and tabs too, where a formula could then begin.
  const bool may_split = name.find_first_of("=+-@", name.find_first_of(";\t")) != std::string::npos;
  return quote_cell(fmt::format("{}{}", starts_like_formula(name) ? "'" : "", name), may_split ? ",;\t" : ",");
}

std::string_view decode_name_cell(std::string_view cell) {
  return cell.starts_with('\'') && starts_like_formula(cell) ? cell.substr(1) : cell;
}

std::string quote_for_message(std::string_view text) {
  constexpr size_t kMaxQuotedBytes = 60;
  size_t end = std::min({text.size(), text.find('\n'), kMaxQuotedBytes});
  while (end > 0 && end < text.size() && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) --end;
  return fmt::format("'{}{}'", text.substr(0, end), end < text.size() ? "..." : "");
}

}  // namespace crowdcheck::io
