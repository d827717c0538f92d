// Recognises the experiments of Forschungszentrum Juelich from before PeTrack wrote a header, and the text of JPScore.
// The columns are id, frame, x, y and z, where z is usually the height of the head.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "base/text/text.h"
#include "io/files/files.h"
#include "io/tracks/formats/formats.h"
#include "io/tracks/speed_check.h"

namespace crowdcheck::io {
namespace {

using JuelichRow = std::array<double, 5>;

// Returns the words of the leading comments in lower case, with one blank between them and one at either end.
std::string comment_words(const Source& source) {
  std::string words = " ";
  for (const size_t start : leading_line_offsets(source)) {
    const std::string_view line =
        trim(std::string_view(source.text).substr(start, source.text.find('\n', start) - start));
    if (!line.starts_with('#')) continue;
    for (const char byte : lower_case(line) + ' ') {
      const bool parts_words = std::string_view(" \t#,;|()[]").find(byte) != std::string::npos;
      if (!parts_words || words.back() != ' ') words += parts_words ? ' ' : byte;
    }
  }
  return words;
}

// A row that is not all numbers is skipped here. The table's reader reports it later.
std::vector<JuelichRow> leading_juelich_rows(const TableLayout& headerless) {
  constexpr size_t kInspectedRows = 20000;
  std::vector<JuelichRow> rows;
  for (RowReader row = headerless.rows(); rows.size() < kInspectedRows && row.next();) {
    JuelichRow numbers{};
    for (size_t i = 0; i < std::min(numbers.size(), headerless.columns.size()); ++i)
      numbers[i] = row.try_number(i).value_or(NAN);
    if (std::ranges::none_of(numbers, [](double number) { return std::isnan(number); })) rows.push_back(numbers);
  }
  return rows;
}

// Returns the median distance between consecutive rows that have the same value in `column`.
double median_step_grouped_by(const std::vector<JuelichRow>& rows, size_t column) {
  std::map<double, Vec2> last;
  std::vector<double> steps;
  for (const JuelichRow& row : rows) {
    const Vec2 at = {row[2], row[3]};
    if (const auto [entry, is_new] = last.try_emplace(row[column], at); !is_new) {
      steps.push_back(norm(at - std::exchange(entry->second, at)));
    }
  }
  return median_of(std::move(steps)).value_or(INFINITY);
}

// A person moves less in a frame than people are apart, which tells `id frame` from `frame id`.
bool has_id_first(const std::vector<JuelichRow>& rows) {
  const auto counts = [](const JuelichRow& row) {
    return row[0] == std::floor(row[0]) && row[1] == std::floor(row[1]);
  };
  return std::ranges::all_of(rows, counts) && median_step_grouped_by(rows, 0) < median_step_grouped_by(rows, 1);
}

// This test is stricter than has_id_first(), because it contradicts the four-column format, whose frame comes first.
bool clearly_has_id_first(const TableLayout& headerless) {
  const std::vector<JuelichRow> rows = leading_juelich_rows(headerless);
  const double by_second = median_step_grouped_by(rows, 1);
  return std::isfinite(by_second) && 4 * median_step_grouped_by(rows, 0) < by_second;
}

std::string unit_in_comments(const std::string& words) {
  for (const auto& [phrase, unit] : {std::pair(" in cm ", "cm"),
                                     {" in centimet", "cm"},
                                     {" x/cm ", "cm"},
                                     {" in m ", "m"},
                                     {" in metre", "m"},
                                     {" in meter", "m"},
                                     {" x/m ", "m"}}) {
    if (words.find(phrase) != std::string::npos) return unit;
  }
  return "";
}

// Throws Error unless every z is a person's height in one of the two units.
std::string infer_unit_from_heights(const std::vector<JuelichRow>& rows, const Source& source, Warnings& warnings) {
  for (const auto& [unit, metre] : {std::pair("cm", 100.0), {"m", 1.0}}) {
    const auto is_height = [metre = metre](const JuelichRow& row) {
      return row[4] > 0.8 * metre && row[4] < 2.3 * metre;
    };
    if (rows.empty() || !std::ranges::all_of(rows, is_height)) continue;
    warnings.push_back(fmt::format("{}: read as Juelich's id,frame,x,y,z in {}, since z is a person's height in {}",
                                   source.name, unit, unit));
    return unit;
  }
  throw Error(
      fmt::format("{}: the columns are id,frame,x,y,z, and the file does not say in which unit; give --unit cm "
                  "or --unit m (in a scene, 'unit' beside 'tracks')",
                  source.name));
}

}  // namespace

std::optional<TableLayout> juelich_layout(const TableLayout& headerless, const TrackOptions& options,
                                          Warnings& warnings) {
  if (headerless.columns.size() < 4) return std::nullopt;
  const std::string words = comment_words(*headerless.source);
  const bool has_heading = words.find(" id fr x y ") != std::string::npos;
  if (headerless.columns.size() == 4) {
    if (has_heading || clearly_has_id_first(headerless)) {
      warnings.push_back(
          fmt::format("{}: four columns are read as frame,id,x,y, but the first seems to be the id; if so, "
                      "give --columns id,frame,x,y",
                      headerless.source->name));
    }
    return std::nullopt;
  }
  if (headerless.columns.size() > 5 && (!has_heading || obsmat_layout(headerless))) return std::nullopt;
  const std::vector<JuelichRow> rows = leading_juelich_rows(headerless);
  if (!has_heading && !has_id_first(rows)) return std::nullopt;

  TableLayout layout = name_columns(headerless, make_source("Juelich", "id,frame,x,y"));
  std::string unit = unit_in_comments(words);
  if (unit.empty() && options.unit.empty() && !options.scale)
    unit = infer_unit_from_heights(rows, *headerless.source, warnings);
  for (const size_t index : {2, 3}) {
    layout.columns[index].unit = unit;
    layout.columns[index].where = headerless.columns[index].where;
  }
  return layout;
}

}  // namespace crowdcheck::io
