// The HTML page of `monitor`.
#include <algorithm>

#include "report/html/page_builder.h"

namespace crowdcheck::report {
namespace {

RunExplanation explain_recording(const logic::Property& property, const MonitorPageSource& source,
                                 AnimationBuilder::AnimationInput& keys) {
  const auto open = [&] {
    std::unique_ptr<Recording> recording = source.open();
    recording->prepare_for({&property, 1});
    return recording;
  };
  std::unique_ptr<Recording> recording = open();
  const double interval = recording->interval() > 0 ? recording->interval() : source.scene.step;
  logic::VerdictExplainer explainer(*property.formula, {interval, source.scene.duration}, lane_bit(0));
  for (size_t k = 0; k < source.states; ++k) explainer.append(recording->state(k), recording->times()[k]);

  RunExplanationBuilder explanation_builder(explainer, measures_number(property));
  recording = open();
  const auto person = [&](int slot) -> const TrackedPerson& {
    return source.tracks->people.at(static_cast<size_t>(slot));
  };
  const auto radius_of = [&](int slot) { return person(slot).radius.value_or(PersonTraits().radius.centre()); };
  for (size_t k = 0; k < source.states; ++k)
    explanation_builder.observe({recording->vocabulary(), recording->state(k), 0, radius_of});
  if (const std::optional<size_t> state = explanation_builder.key_state()) keys.key_states.insert(*state);
  keys.key_people.merge(explanation_builder.key_people());
  return explanation_builder.build(recording->vocabulary(), [&](int slot) { return person(slot).id; });
}

}  // namespace

std::string monitor_page(const PageHeader& header, const MonitorReport& report, const MonitorPageSource& source) {
  Json data = Json::parse(to_json(report));
  Json& results = data["results"];
  if (results.size() > kMaxListedRows) results.erase(results.begin() + kMaxListedRows, results.end());
  const size_t explained = source.states == 0 ? 0 : std::min(report.results.size(), kMaxExplainedProperties);
  AnimationBuilder::AnimationInput keys;
  for (size_t k = 0; k < explained; ++k) {
    try {
      results[k]["story"] = explanation_json(explain_recording(source.properties[k], source, keys));
    } catch (const Error& error) {
      results[k]["trouble"] = error.what();
    }
  }
  data["explained"] = explained;
  data["total"] = report.results.size();
  if (source.tracks != nullptr && explained > 0) {
    const double start = source.tracks->frames[source.first_frame].time;
    data["start"] = start;
    data["floor"] = floor_plan_json(source.scene);
    data["film"] =
        animation_json(animate_tracks(*source.tracks, source.first_frame, source.states, start, keys, kMaxPagePoints));
  }
  return build_page("monitor", header, std::move(data), to_text(report, false));
}

}  // namespace crowdcheck::report
