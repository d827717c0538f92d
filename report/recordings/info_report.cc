// What `info` prints about a recording or a map.
#include <fmt/format.h>

#include "base/state_time.h"
#include "report/common/json.h"
#include "report/recordings/info_report.h"

namespace crowdcheck::report {
namespace {

std::string info_line(std::string_view name, const std::string& value) {
  return fmt::format("{:<14}{}\n", name, value);
}

std::string extent_line(std::string_view name, const std::optional<Box>& box) {
  if (!box) return "";
  return info_line(name, fmt::format("x {:.2f} to {:.2f} m, y {:.2f} to {:.2f} m", box->low.x, box->high.x, box->low.y,
                                     box->high.y));
}

std::string tracks_lines(const io::TracksInfo& tracks) {
  std::string text = info_line("people", fmt::format("{}, at most {} at a time", tracks.people, tracks.max_in_view));
  if (tracks.median_speed) text += info_line("median speed", fmt::format("{:.2f} m/s", *tracks.median_speed));
  text += info_line("unit", fmt::format("{:g} m", tracks.metres_per_unit));
  text += extent_line("extent", tracks.extent);
  if (tracks.groups) text += info_line("groups", std::to_string(*tracks.groups));
  std::vector<std::string> tags;
  for (const auto& [tag, count] : tracks.tags) tags.push_back(fmt::format("{} ({})", tag, count));
  return tags.empty() ? text : text + info_line("tags", fmt::format("{}", fmt::join(tags, ", ")));
}

std::string map_lines(const io::MapInfo& map) {
  std::string text = info_line("walls", fmt::format("{}, in {} straight pieces", map.walls, map.wall_segments));
  text += info_line("obstacles", std::to_string(map.obstacles));
  if (map.walkable_area) text += info_line("walkable", fmt::format("{:.1f} m²", *map.walkable_area));
  return text + extent_line("map extent", map.extent);
}

Json extent_json(const std::optional<Box>& box) {
  return box ? Json::array({box->low.x, box->low.y, box->high.x, box->high.y}) : Json();
}

}  // namespace

std::string to_text(const io::FileInfo& info) {
  std::string text = info_line("holds", info.kind) + info_line("format", info.format);
  std::vector<std::string> columns = info.columns;
  std::ranges::replace(columns, "", "-");
  if (!columns.empty()) text += info_line("columns", fmt::format("{}", fmt::join(columns, ",")));
  if (const std::optional<io::TimeInfo>& time = info.time) {
    text += info_line("rows", std::to_string(time->rows));
    text += info_line("duration", fmt::format("{:g} s, from {:.13g} to {:.13g} s",
                                              elapsed_seconds(time->start, time->end), time->start, time->end));
    text += info_line("interval", fmt::format("{:g} s, with {} states", time->interval, time->states));
  }
  if (info.tracks) text += tracks_lines(*info.tracks);
  if (info.holds_signals()) text += info_line("signals", fmt::format("{}", fmt::join(info.signals, ", ")));
  return info.map ? text + map_lines(*info.map) : text;
}

std::string to_json(const io::FileInfo& info) {
  Json json = {{"format", kReportFormat},
               {"version", info.version},
               {"file", info.file},
               {"kind", info.kind},
               {"file_format", info.format}};
  for (const char* key : {"people", "rows", "duration", "interval", "median_speed"}) json[key] = nullptr;
  if (const std::optional<io::TimeInfo>& time = info.time) {
    json.update({{"rows", time->rows},
                 {"duration", elapsed_seconds(time->start, time->end)},
                 {"interval", time->interval},
                 {"start", time->start},
                 {"end", time->end},
                 {"states", time->states},
                 {"columns", info.columns}});
  }
  if (const std::optional<io::TracksInfo>& tracks = info.tracks) {
    json.update({{"people", tracks->people},
                 {"median_speed", json_or_null(tracks->median_speed)},
                 {"samples", tracks->samples},
                 {"most_in_view", tracks->max_in_view},
                 {"scale", tracks->metres_per_unit},
                 {"extent", extent_json(tracks->extent)},
                 {"groups", json_or_null(tracks->groups)},
                 {"tags", tracks->tags}});
  }
  if (info.holds_signals()) json["signals"] = info.signals;
  if (const std::optional<io::MapInfo>& map = info.map) {
    json["map"] = {{"walls", map->walls},
                   {"wall_segments", map->wall_segments},
                   {"obstacles", map->obstacles},
                   {"extent", extent_json(map->extent)},
                   {"walkable_area", json_or_null(map->walkable_area)}};
  }
  json["warnings"] = info.warnings;
  return json_text(json);
}

}  // namespace crowdcheck::report
