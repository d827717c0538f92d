#include "io/jupedsim/database_to_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "base/text/text.h"
#include "io/files/delimited_text.h"
#include "io/jupedsim/sqlite_database.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::io {
namespace {

constexpr std::string_view kJupedsimTextSignature = "# JuPedSim SQLite version ";
constexpr std::string_view kGeometryComment = "\n# geometry: ";
constexpr int kNewestJupedsimVersion = 3;

std::string cell_for_message(const SqliteStatement& row, int column) {
  const std::string_view text = row.text(column);
  return text.empty() ? "empty" : quote_for_message(decode_text(std::string(text)).value_or("?"));
}

// This detects a truncated file. SQLite itself would read the missing part of the last page as zeros.
bool has_whole_pages(std::string_view bytes) {
  if (bytes.size() < 18) return false;
  const size_t stated = 256 * size_t{static_cast<uint8_t>(bytes[16])} + static_cast<uint8_t>(bytes[17]);
  return stated > 0 && bytes.size() % (stated == 1 ? 65536 : stated) == 0;
}

int64_t jupedsim_version(const SqliteDatabase& database) {
  SqliteStatement row(database, "SELECT value FROM metadata WHERE key = 'version'");
  if (!row.next()) database.fail("table metadata has no 'version', so this database is not one of JuPedSim's");
  const int64_t version = row.whole_number(0).value_or(0);
  if (version >= 1 && version <= kNewestJupedsimVersion) return version;
  database.fail(fmt::format("the version of JuPedSim's format is {}, and this release reads versions 1 to {}",
                            cell_for_message(row, 0), kNewestJupedsimVersion));
}

// The comment is empty if the database has no frame rate. The table's reader then asks the user for one.
std::string frame_rate_comment(const SqliteDatabase& database) {
  SqliteStatement row(database, "SELECT value FROM metadata WHERE key = 'fps'");
  if (!row.next()) return "";
  const double fps = row.number(0).value_or(0);
  if (fps >= 1e-6 && fps <= 1e6) return fmt::format("\n# framerate: {}", fps);
  database.fail(
      fmt::format("'fps' in table metadata must be between 0.000001 and 1000000, not {}", cell_for_message(row, 0)));
}

std::string geometry_comments(const SqliteDatabase& database) {
  if (!SqliteStatement(database, "SELECT 1 FROM sqlite_master WHERE name = 'geometry'").next()) return "";
  std::string comments;
  for (SqliteStatement row(database, "SELECT wkt FROM geometry"); row.next();) {
    std::string wkt = decode_text(std::string(row.text(0))).value_or("?");
    std::ranges::replace(wkt, '\n', ' ');
    comments.append(kGeometryComment).append(wkt);
  }
  return comments;
}

void append_trajectories(const SqliteDatabase& database, std::string& text) {
  SqliteStatement row(database, "SELECT frame, id, pos_x, pos_y FROM trajectory_data NOT INDEXED");
  for (size_t number = 1; row.next(); ++number) {
    const auto refuse = [&](int column, std::string_view rule) {
      database.fail(
          fmt::format("row {} of table trajectory_data: {}, not {}", number, rule, cell_for_message(row, column)));
    };
    const auto whole = [&](int column) {
      const std::optional<int64_t> value = row.whole_number(column);
      if (!value) refuse(column, column == 0 ? "frame must be a whole number" : "id must be a whole number");
      return value.value_or(0);
    };
    const auto coordinate = [&](int column) {
      const std::optional<double> value = row.number(column);
      if (!value || std::abs(*value) > kCoordinateRange.most) {
        refuse(column, fmt::format("pos_{} must be a number within {} m of zero", column == 2 ? 'x' : 'y',
                                   kCoordinateRange.most));
      }
      return value.value_or(0);
    };
    fmt::format_to(std::back_inserter(text), "{},{},{},{}\n", whole(0), whole(1), coordinate(2), coordinate(3));
  }
}

}  // namespace

bool is_sqlite(std::string_view bytes) { return bytes.starts_with(std::string_view("SQLite format 3\0", 16)); }

std::string jupedsim_database_to_text(const std::string& name, std::string bytes) {
  if (!has_whole_pages(bytes)) throw Error(fmt::format("{}: the SQLite database is damaged or cut short", name));
  const SqliteDatabase database(name, bytes);
  std::string text = fmt::format("{}{}", kJupedsimTextSignature, jupedsim_version(database));
  text += frame_rate_comment(database);
  text += geometry_comments(database);
  text += "\nframe,id,x/m,y/m\n";
  append_trajectories(database, text);
  return text;
}

bool is_jupedsim_text(const Source& source) { return source.text.starts_with(kJupedsimTextSignature); }

std::string jupedsim_geometry(const Source& source) {
  const std::string& text = source.text;
  std::string lines;
  for (size_t start = 0; (start = text.find(kGeometryComment, start)) != std::string::npos;) {
    start += kGeometryComment.size();
    lines.append(text, start, text.find('\n', start) - start) += '\n';
  }
  return lines;
}

}  // namespace crowdcheck::io
