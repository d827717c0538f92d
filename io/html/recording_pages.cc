// The pages of `monitor` and `groups`.
#include <algorithm>
#include <map>

#include "base/clock.h"
#include "io/html/page.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kMostListedRows = 1500;
constexpr size_t kMostListedMembers = 50;

Story recorded_story(const logic::Property& property, const MonitorSource& source, FilmMaker::Footage& keys) {
  const auto open = [&] {
    std::unique_ptr<Recording> recording = source.open();
    recording->prepare_for({&property, 1});
    return recording;
  };
  std::unique_ptr<Recording> recording = open();
  const double interval = recording->interval() > 0 ? recording->interval() : source.scene.step;
  logic::Inquest inquest(*property.formula, {interval, source.scene.duration}, lane_bit(0));
  for (size_t k = 0; k < source.states; ++k) inquest.append(recording->state(k), recording->times()[k]);

  Narrator narrator(inquest, measures_number(property));
  recording = open();
  const auto person = [&](int slot) -> const TrackedPerson& {
    return source.tracks->people.at(static_cast<size_t>(slot));
  };
  const auto radius_of = [&](int slot) { return person(slot).radius.value_or(Traits().radius.centre()); };
  for (size_t k = 0; k < source.states; ++k)
    narrator.observe({recording->vocabulary(), recording->state(k), 0, radius_of});
  if (const std::optional<size_t> state = narrator.key_state()) keys.key_states.insert(*state);
  keys.key_people.merge(narrator.key_people());
  return narrator.tell(recording->vocabulary(), [&](int slot) { return person(slot).id; });
}

Json group_list_json(const GroupsReport& report, Tracks& tracks) {
  std::map<int, double> first_seen;
  for (const Frame& frame : tracks.frames) {
    for (const Sighting& sighting : frame.sightings) first_seen.try_emplace(sighting.person, frame.time);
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
      if (ids.size() < kMostListedMembers) ids.push_back(report.id_of(member));
    }
    if (k < kMostListedRows) groups.push_back({{"size", members.size()}, {"ids", std::move(ids)}, {"from", complete}});
  }
  return groups;
}

}  // namespace

std::string monitor_page(const PageHead& head, const MonitorReport& report, const MonitorSource& source) {
  Json data = Json::parse(to_json(report));
  Json& results = data["results"];
  if (results.size() > kMostListedRows) results.erase(results.begin() + kMostListedRows, results.end());
  const size_t explained = source.states == 0 ? 0 : std::min(report.results.size(), kMostExplainedProperties);
  FilmMaker::Footage keys;
  for (size_t k = 0; k < explained; ++k) {
    try {
      results[k]["story"] = story_json(recorded_story(source.properties[k], source, keys));
    } catch (const Error& error) {
      results[k]["trouble"] = error.what();
    }
  }
  data["explained"] = explained;
  data["total"] = report.results.size();
  if (source.tracks != nullptr && explained > 0) {
    const double start = source.tracks->frames[source.first_frame].time;
    data["start"] = start;
    data["floor"] = floor_json(source.scene);
    data["film"] = film_json(film_of(*source.tracks, source.first_frame, source.states, start, keys, kMostPagePoints));
  }
  return page_text("monitor", head, std::move(data), to_text(report, false));
}

std::string groups_page(const PageHead& head, const GroupsReport& report, Tracks tracks) {
  Json data = Json::parse(to_json(report));
  data.erase("pairs");
  data["total"] = report.grouping.groups.size();
  size_t members = 0;
  for (const std::vector<int64_t>& group : report.grouping.groups) members += group.size();
  data["members"] = members;
  if (report.time) {
    // What the answer rests on.
    std::erase_if(tracks.frames, [&](const Frame& frame) {
      return frame.time > *report.time || elapsed(frame.time, *report.time) > kGroupLookBackSeconds;
    });
  }
  data["groups"] = group_list_json(report, tracks);
  data["floor"] = floor_json({});
  data["film"] = film_json(film_of(tracks, 0, tracks.frames.size(), 0, {}, kMostPagePoints));
  return page_text("groups", head, std::move(data), to_text(report, false));
}

}  // namespace crowdcheck::io
