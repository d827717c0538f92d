#include "io/tracks/export/track_csv.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "io/files/delimited_text.h"
#include "io/tracks/formats/run_format.h"

namespace crowdcheck::io {

void write_track_csv(const Tracks& tracks, const std::function<void(std::string_view)>& write) {
  write("time,id,x,y,vx,vy\n");
  std::string text;
  for (const Frame& frame : tracks.frames) {
    text.clear();
    for (const PersonSighting& sighting : frame.sightings) {
      fmt::format_to(std::back_inserter(text), "{},{},{},{},{:.4f},{:.4f}\n", frame.time,
                     encode_name_cell(tracks.people[static_cast<size_t>(sighting.person)].id), sighting.position.x,
                     sighting.position.y, sighting.velocity.x, sighting.velocity.y);
    }
    write(text);
  }
}

void write_recording_csv(const Tracks& tracks, const std::function<void(std::string_view)>& write) {
  const bool has_tags = std::ranges::any_of(tracks.people, [](const TrackedPerson& one) { return !one.tags.empty(); });
  const bool has_radii =
      std::ranges::any_of(tracks.people, [](const TrackedPerson& one) { return one.radius.has_value(); });
  write(fmt::format("time,id,x,y{}{}{}\n", tracks.groups_known ? ",group" : "", has_tags ? ",tags" : "",
                    has_radii ? ",radius" : ""));
  for (const Frame& frame : tracks.frames) {
    std::string text;
    for (const PersonSighting& sighting : frame.sightings) {
      const TrackedPerson& person = tracks.people[static_cast<size_t>(sighting.person)];
      fmt::format_to(std::back_inserter(text), "{},{},{},{}", frame.time, encode_name_cell(person.id),
                     sighting.position.x, sighting.position.y);
      if (tracks.groups_known) text += ',' + encode_name_cell(person.group);
      if (has_tags) text += ',' + encode_name_cell(join_tags(person.tags));
      if (has_radii) text += ',' + (person.radius ? fmt::to_string(*person.radius) : "");
      text += '\n';
    }
    write(text);
  }
}

std::string group_file_text(const GroupIdLists& groups) {
  std::string text;
  for (const std::vector<std::string>& group : groups) {
    std::vector<std::string> cells(group.size());
    std::ranges::transform(group, cells.begin(), [](const std::string& id) { return quote_cell(id, " \t,;"); });
    // If any id needs quotes, semicolons are used, because the reader tries them before any other separator.
    text += fmt::format("{}\n", fmt::join(cells, cells == group ? " " : ";"));
  }
  return text;
}

}  // namespace crowdcheck::io
