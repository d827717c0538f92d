// The HTML page of `groups`.
#include <algorithm>
#include <map>

#include "base/state_time.h"
#include "report/html/page_builder.h"

namespace crowdcheck::report {
namespace {

constexpr size_t kMaxListedMembers = 50;

Json group_list_json(const GroupsReport& report, Tracks& tracks) {
  std::map<int, double> first_seen;
  for (const Frame& frame : tracks.frames) {
    for (const PersonSighting& sighting : frame.sightings) first_seen.try_emplace(sighting.person, frame.time);
  }
  for (TrackedPerson& person : tracks.people) person.group.clear();
  Json groups = Json::array();
  for (size_t k = 0; k < report.grouping.groups.size(); ++k) {
    const std::vector<int64_t>& members = report.grouping.groups[k];
    Json ids = Json::array();
    double complete = -HUGE_VAL;
    for (const int64_t member : members) {
      tracks.people[static_cast<size_t>(member)].group = std::to_string(k + 1);
      complete = std::max(complete, first_seen[static_cast<int>(member)]);
      if (ids.size() < kMaxListedMembers) ids.push_back(report.id_of(member));
    }
    if (k < kMaxListedRows) groups.push_back({{"size", members.size()}, {"ids", std::move(ids)}, {"from", complete}});
  }
  return groups;
}

}  // namespace

std::string groups_page(const PageHeader& header, const GroupsReport& report, Tracks tracks) {
  Json data = Json::parse(to_json(report));
  data.erase("pairs");
  data["total"] = report.grouping.groups.size();
  size_t members = 0;
  for (const std::vector<int64_t>& group : report.grouping.groups) members += group.size();
  data["members"] = members;
  if (report.time) {
    // Only the frames from which the groups were inferred are shown.
    std::erase_if(tracks.frames, [&](const Frame& frame) {
      return frame.time > *report.time || elapsed_seconds(frame.time, *report.time) > kGroupLookBackSeconds;
    });
  }
  data["groups"] = group_list_json(report, tracks);
  data["floor"] = floor_plan_json({});
  data["film"] = animation_json(animate_tracks(tracks, 0, tracks.frames.size(), 0, {}, kMaxPagePoints));
  return build_page("groups", header, std::move(data), to_text(report, false));
}

}  // namespace crowdcheck::report
