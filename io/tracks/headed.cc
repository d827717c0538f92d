// Tables with a header.
#include <algorithm>

#include "base/text.h"
#include "io/tracks/formats.h"

namespace crowdcheck::io {
namespace {

Layout layout_under(const Table& header, char separator) {
  std::vector<std::pair<std::string, SourcePosition>> headings;
  for (size_t i = 0; i < header.size(); ++i) {
    const std::string_view cell = header.cell(i);
    const bool is_unit = separator == kBlanks && i > 0 && (cell.starts_with('[') || cell.starts_with('('));
    if (is_unit) {
      headings.back().first += cell;
    } else {
      headings.emplace_back(cell, header.where(i));
    }
  }
  Layout layout{header.where().source, header.next_offset(), separator, {}, {}};
  for (const auto& [heading, where] : headings) layout.columns.push_back(parse_heading(heading, where));
  return layout;
}

bool names_positions(const Layout& layout) { return layout.find("x") && layout.find("y"); }

// The reading of one line that finds a clock, and the most columns that mean something.
std::optional<Layout> header_at(const std::shared_ptr<const Source>& source, size_t line) {
  const size_t start = std::min(source->text.find_first_not_of("#% ", line), source->text.size());
  const bool in_comment =
      std::string_view(source->text).substr(line, start - line).find_first_of("#%") != std::string::npos;
  const auto merit = [](const Layout& layout) { return std::pair(names_positions(layout), layout.columns.size() > 1); };
  std::optional<Layout> best;
  for (const char separator : {'\t', ';', ',', '|', kBlanks}) {
    Table header(source, start, separator);
    if (!header.next() || header.row_offset() > source->text.find('\n', line)) continue;
    Layout layout = layout_under(header, separator);
    // Prose mentions time too.
    if (!layout.clock() || (in_comment && separator == kBlanks && !names_positions(layout))) continue;
    if (in_comment && layout.find("id") == 0 && layout.find("frame") == 1) layout.format = "petrack";
    if (!best || merit(layout) > merit(*best)) best = std::move(layout);
  }
  return best;
}

}  // namespace

std::vector<size_t> opening_lines(const Source& source) {
  constexpr size_t kMostLines = 200;
  const std::string_view text = source.text;
  std::vector<size_t> lines;
  for (size_t start = 0; start < text.size() && lines.size() < kMostLines;) {
    const size_t end = std::min(text.find('\n', start), text.size());
    if (!trim(text.substr(start, end - start)).empty()) lines.push_back(start);
    start = end + 1;
  }
  return lines;
}

std::optional<double> stated_frame_rate(const Layout& layout) {
  const std::string_view text = layout.source->text;
  for (const size_t start : opening_lines(*layout.source)) {
    std::string line = lower_case(text.substr(start, text.find('\n', start) - start));
    std::erase_if(line, [](char byte) { return byte == ' ' || byte == '\t'; });
    if (start >= layout.offset && !line.starts_with('#')) break;
    constexpr std::string_view kKey = "#framerate:";
    if (!line.starts_with(kKey)) continue;
    line.resize(line.find_last_not_of(",;") + 1);
    if (line.ends_with("fps")) line.resize(line.size() - 3);
    std::ranges::replace(line, ',', '.');
    const std::optional<double> rate = parse_number(std::string_view(line).substr(kKey.size()));
    if (rate && *rate >= 1e-6 && *rate <= 1e6) return rate;
  }
  return std::nullopt;
}

std::optional<Layout> headed_layout(const std::shared_ptr<const Source>& source) {
  // A title may mention time as well, so the header is the last such line above the first number in its column.
  std::optional<Layout> header;
  for (const size_t line : opening_lines(*source)) {
    if (header && line >= header->offset) {
      Table row(source, line, header->separator);
      const bool is_data =
          row.next() && row.row_offset() <= source->text.find('\n', line) && row.is_number(header->clock().value_or(0));
      if (is_data) return header;
    }
    std::optional<Layout> candidate = header_at(source, line);
    if (candidate && (!header || names_positions(*candidate) || !names_positions(*header)))
      header = std::move(candidate);
  }
  // With no number below it, only a line that is plainly a header deserves the error that reading it will give.
  if (header && header->separator == kBlanks && !names_positions(*header)) return std::nullopt;
  return header;
}

}  // namespace crowdcheck::io
