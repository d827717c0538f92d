#include "report/html/page_builder.h"

#include <fmt/core.h>
#include "report/svg/drawing.h"

#include <algorithm>
#include <variant>

#include "base/text/text.h"
#include "report/common/markup.h"
#include "report/html/page_assets.h"

namespace crowdcheck::report {
namespace {

constexpr size_t kMaxPageStringBytes = 1000;
constexpr size_t kMaxPlainTextBytes = 40000;
constexpr size_t kMaxFloorPoints = 25000;
constexpr size_t kMaxPageZones = 200;
constexpr size_t kMaxDrawnPeople = 2000;
constexpr size_t kMaxPageWarnings = 50;

void truncate_strings(Json& json) {
  if (json.is_string()) json = truncate_utf8(json.get_ref<const std::string&>(), kMaxPageStringBytes);
  if (!json.is_structured()) return;
  for (auto entry = json.begin(); entry != json.end(); ++entry) {
    if (!json.is_object() || entry.key() != "command") truncate_strings(*entry);
  }
}

// Escapes every "<". No other character can end a script element, and JSON has it only inside strings.
std::string json_for_script_element(const Json& data) {
  std::string text;
  for (const char byte : data.dump(-1, ' ', true, Json::error_handler_t::replace)) {
    if (byte == '<') {
      text += "\\u003c";
    } else {
      text += byte;
    }
  }
  return text;
}

// Replaces each {{name}} in a single pass, so that inserted text is never taken for a placeholder.
std::string fill_template(std::string_view form, const std::map<std::string_view, std::string>& values) {
  std::string text;
  for (size_t open = form.find("{{"); open != std::string_view::npos; open = form.find("{{")) {
    const size_t close = form.find("}}", open);
    text.append(form.substr(0, open)).append(values.at(form.substr(open + 2, close - open - 2)));
    form.remove_prefix(close + 2);
  }
  return text.append(form);
}

Json points_json(std::span<const Vec2> places) {
  Json json = Json::array();
  for (const Vec2 place : places) json.push_back(point_json(place));
  return json;
}

size_t shape_point_count(const Shape& shape) {
  const auto* polygon = std::get_if<Polygon>(&shape);
  return polygon != nullptr ? polygon->corners.size() : 2;
}

// Writes the points in whole centimetres, each after the first as its difference from the one before.
Json delta_encoded_json(std::span<const Vec2> points) {
  Json steps = Json::array();
  std::array<int64_t, 2> before = {0, 0};
  for (const Vec2 point : points) {
    const std::array<int64_t, 2> now = {std::llround(100 * point.x), std::llround(100 * point.y)};
    steps.push_back(now[0] - before[0]);
    steps.push_back(now[1] - before[1]);
    before = now;
  }
  return steps;
}

Json timeline_row_json(const RunExplanation::TimelineRow& row) {
  Json values = Json::array();
  for (const double value : row.values) values.push_back(rounded_number_json(value));
  return {{"formula", row.formula},  {"depth", row.depth},
          {"truth", row.truth},      {"values", std::move(values)},
          {"margin", row.is_margin}, {"limit", row.limit ? rounded_number_json(*row.limit) : Json()}};
}

}  // namespace

std::string build_page(std::string_view kind, const PageHeader& header, Json data, std::string_view text) {
  if (Json& warnings = data["warnings"]; warnings.size() > kMaxPageWarnings) {
    const size_t more = warnings.size() - kMaxPageWarnings;
    warnings.erase(warnings.begin() + kMaxPageWarnings, warnings.end());
    warnings.push_back(fmt::format("and {} more", more));
  }
  data["kind"] = kind;
  data["subject"] = header.subject;
  data["command"] = header.command;
  truncate_strings(data);

  const auto sources = page_sources();
  std::string script;
  for (const auto& [name, source] : sources) {
    if (name.ends_with(".js")) script += source;
  }
  return fill_template(sources.at("page.html"),
                       {{"title", escape_markup(fmt::format("crowdcheck {}: {}", kind, header.subject))},
                        {"style", std::string(sources.at("page.css"))},
                        {"text", escape_markup(truncate_utf8(text, kMaxPlainTextBytes))},
                        {"data", json_for_script_element(data)},
                        {"script", script}});
}

Json rounded_number_json(double value) {
  if (std::isnan(value)) return nullptr;
  return json_number(std::isinf(value) ? value : parse_number(fmt::format("{:.5g}", value)).value_or(value));
}

Json point_json(Vec2 place) { return {std::round(place.x * 1e3) / 1e3, std::round(place.y * 1e3) / 1e3}; }

Json shape_json(const Shape& shape) {
  if (const auto* circle = std::get_if<Circle>(&shape)) {
    return {{"centre", point_json(circle->centre)}, {"radius", circle->radius}};
  }
  return {{"corners", points_json(std::get<Polygon>(shape).corners)}};
}

Json floor_plan_json(const Scene& scene) {
  Json floor = {{"walls", Json::array()},
                {"obstacles", Json::array()},
                {"semi_obstacles", Json::array()},
                {"zones", Json::array()},
                {"partial", false}};
  size_t points_left = kMaxFloorPoints;
  const auto fits = [&](size_t points, bool is_allowed = true) {
    const bool taken = is_allowed && points <= points_left;
    if (taken) points_left -= points;
    if (!taken) floor["partial"] = true;
    return taken;
  };
  for (const Zone& zone : zones_and_object_squares(scene)) {
    if (!fits(shape_point_count(zone.shape), floor["zones"].size() < kMaxPageZones)) continue;
    floor["zones"].push_back({{"name", zone.name}, {"shape", shape_json(zone.shape)}});
  }
  for (const std::vector<Vec2>& wall : scene.walls) {
    if (fits(wall.size())) floor["walls"].push_back(points_json(wall));
  }
  for (const Shape& obstacle : scene.obstacles) {
    if (fits(shape_point_count(obstacle))) floor["obstacles"].push_back(shape_json(obstacle));
  }
  for (const Shape& shape : scene.semi_obstacles) {
    if (fits(shape_point_count(shape))) floor["semi_obstacles"].push_back(shape_json(shape));
  }
  return floor;
}

Json named_people_json(const Scene& scene) {
  Json people = Json::array();
  const size_t every = subsampling_stride(scene.people.size(), kMaxDrawnPeople);
  for (size_t k = 0; k < scene.people.size(); k += every) {
    const Person& person = scene.people[k];
    people.push_back({{"id", person.name},
                      {"group", person.group},
                      {"radius", person.radius.centre()},
                      {"at", point_json(person.at.centre())},
                      {"velocity", point_json(person.velocity.centre())}});
  }
  return {{"people", std::move(people)}, {"everyPerson", every}};
}

Json animation_json(const Animation& animation) {
  Json segments = Json::array();
  for (const Animation::TrackSegment& segment : animation.segments) {
    segments.push_back({{"id", segment.id},
                        {"group", segment.group},
                        {"radius", rounded_number_json(segment.radius)},
                        {"first", segment.first_frame},
                        {"steps", delta_encoded_json(segment.points)}});
  }
  return {{"times", animation.times},
          {"walks", std::move(segments)},
          {"everyState", animation.state_stride},
          {"everyPerson", animation.person_stride},
          {"lacksReturns", animation.omits_reappearances}};
}

Json explanation_json(const RunExplanation& explanation) {
  Json atoms = Json::array();
  for (const RunExplanation::AtomValue& atom : explanation.atoms) {
    atoms.push_back({{"formula", atom.formula},
                     {"holds", atom.holds},
                     {"quantity", atom.quantity},
                     {"value", rounded_number_json(atom.value)},
                     {"people", atom.people}});
  }
  Json rows = Json::array();
  for (const RunExplanation::TimelineRow& row : explanation.rows) rows.push_back(timeline_row_json(row));
  return {{"seconds", explanation.seconds},
          {"holds", json_or_null(explanation.holds)},
          {"moment", json_or_null(explanation.decision_time)},
          {"facts", std::move(atoms)},
          {"moreFacts", explanation.omitted_atom_count},
          {"people", explanation.people},
          {"lacksPeople", explanation.omits_people},
          {"rows", std::move(rows)},
          {"lacksRows", explanation.omits_rows}};
}

}  // namespace crowdcheck::report
