// The HTML page of `monitor`.
#include <algorithm>

#include "io/html/page.h"

namespace crowdcheck::io {
namespace {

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

}  // namespace crowdcheck::io
