#include "io/html/page.h"

#include <fmt/core.h>
#include "io/drawing.h"

#include <algorithm>
#include <variant>

#include "base/text.h"
#include "io/html/sources.h"
#include "io/markup.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kLongestPageString = 1000;
constexpr size_t kLongestPlainText = 40000;
constexpr size_t kMostFloorPoints = 25000;
constexpr size_t kMostPageZones = 200;
constexpr size_t kMostStandingPeople = 2000;
constexpr size_t kMostPageWarnings = 50;

void clip_strings(Json& json) {
  if (json.is_string()) json = clipped(json.get_ref<const std::string&>(), kLongestPageString);
  if (!json.is_structured()) return;
  for (auto entry = json.begin(); entry != json.end(); ++entry) {
    if (!json.is_object() || entry.key() != "command") clip_strings(*entry);
  }
}

// Escapes every "<". No other character can end a script element, and JSON has it only inside strings.
std::string script_safe(const Json& data) {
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
std::string filled_in(std::string_view form, const std::map<std::string_view, std::string>& values) {
  std::string text;
  for (size_t open = form.find("{{"); open != std::string_view::npos; open = form.find("{{")) {
    const size_t close = form.find("}}", open);
    text.append(form.substr(0, open)).append(values.at(form.substr(open + 2, close - open - 2)));
    form.remove_prefix(close + 2);
  }
  return text.append(form);
}

Json places_json(std::span<const Vec2> places) {
  Json json = Json::array();
  for (const Vec2 place : places) json.push_back(place_json(place));
  return json;
}

size_t points_in(const Shape& shape) {
  const auto* polygon = std::get_if<Polygon>(&shape);
  return polygon != nullptr ? polygon->corners.size() : 2;
}

// Writes the points in whole centimetres, each after the first as its difference from the one before.
Json steps_json(std::span<const Vec2> points) {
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

Json row_json(const Story::Row& row) {
  Json values = Json::array();
  for (const double value : row.values) values.push_back(short_number(value));
  return {{"formula", row.formula},  {"depth", row.depth},
          {"truth", row.truth},      {"values", std::move(values)},
          {"margin", row.is_margin}, {"limit", row.limit ? short_number(*row.limit) : Json()}};
}

}  // namespace

std::string page_text(std::string_view kind, const PageHead& head, Json data, std::string_view text) {
  if (Json& warnings = data["warnings"]; warnings.size() > kMostPageWarnings) {
    const size_t more = warnings.size() - kMostPageWarnings;
    warnings.erase(warnings.begin() + kMostPageWarnings, warnings.end());
    warnings.push_back(fmt::format("and {} more", more));
  }
  data["kind"] = kind;
  data["subject"] = head.subject;
  data["command"] = head.command;
  clip_strings(data);

  const auto sources = page_sources();
  std::string script;
  for (const auto& [name, source] : sources) {
    if (name.ends_with(".js")) script += source;
  }
  return filled_in(sources.at("page.html"),
                   {{"title", markup_text(fmt::format("crowdcheck {}: {}", kind, head.subject))},
                    {"style", std::string(sources.at("page.css"))},
                    {"text", markup_text(clipped(text, kLongestPlainText))},
                    {"data", script_safe(data)},
                    {"script", script}});
}

Json short_number(double value) {
  if (std::isnan(value)) return nullptr;
  return json_number(std::isinf(value) ? value : parse_number(fmt::format("{:.5g}", value)).value_or(value));
}

Json place_json(Vec2 place) { return {std::round(place.x * 1e3) / 1e3, std::round(place.y * 1e3) / 1e3}; }

Json shape_json(const Shape& shape) {
  if (const auto* circle = std::get_if<Circle>(&shape)) {
    return {{"centre", place_json(circle->centre)}, {"radius", circle->radius}};
  }
  return {{"corners", places_json(std::get<Polygon>(shape).corners)}};
}

Json floor_json(const Scene& scene) {
  Json floor = {{"walls", Json::array()},
                {"obstacles", Json::array()},
                {"semi_obstacles", Json::array()},
                {"zones", Json::array()},
                {"partial", false}};
  size_t room = kMostFloorPoints;
  const auto fits = [&](size_t points, bool is_welcome = true) {
    const bool taken = is_welcome && points <= room;
    if (taken) room -= points;
    if (!taken) floor["partial"] = true;
    return taken;
  };
  for (const Zone& zone : named_places(scene)) {
    if (!fits(points_in(zone.shape), floor["zones"].size() < kMostPageZones)) continue;
    floor["zones"].push_back({{"name", zone.name}, {"shape", shape_json(zone.shape)}});
  }
  for (const std::vector<Vec2>& wall : scene.walls) {
    if (fits(wall.size())) floor["walls"].push_back(places_json(wall));
  }
  for (const Shape& obstacle : scene.obstacles) {
    if (fits(points_in(obstacle))) floor["obstacles"].push_back(shape_json(obstacle));
  }
  for (const Shape& shape : scene.semi_obstacles) {
    if (fits(points_in(shape))) floor["semi_obstacles"].push_back(shape_json(shape));
  }
  return floor;
}

Json named_people_json(const Scene& scene) {
  Json people = Json::array();
  const size_t every = thinning(scene.people.size(), kMostStandingPeople);
  for (size_t k = 0; k < scene.people.size(); k += every) {
    const Person& person = scene.people[k];
    people.push_back({{"id", person.name},
                      {"group", person.group},
                      {"radius", person.radius.centre()},
                      {"at", place_json(person.at.centre())},
                      {"velocity", place_json(person.velocity.centre())}});
  }
  return {{"people", std::move(people)}, {"everyPerson", every}};
}

Json film_json(const Film& film) {
  Json walks = Json::array();
  for (const Film::Walk& walk : film.walks) {
    walks.push_back({{"id", walk.id},
                     {"group", walk.group},
                     {"radius", short_number(walk.radius)},
                     {"first", walk.first_frame},
                     {"steps", steps_json(walk.points)}});
  }
  return {{"times", film.times},
          {"walks", std::move(walks)},
          {"everyState", film.every_state},
          {"everyPerson", film.every_person},
          {"lacksReturns", film.lacks_returns}};
}

Json story_json(const Story& story) {
  Json facts = Json::array();
  for (const Story::Fact& fact : story.facts) {
    facts.push_back({{"formula", fact.formula},
                     {"holds", fact.holds},
                     {"quantity", fact.quantity},
                     {"value", short_number(fact.value)},
                     {"people", fact.people}});
  }
  Json rows = Json::array();
  for (const Story::Row& row : story.rows) rows.push_back(row_json(row));
  return {{"seconds", story.seconds},
          {"holds", json_or_null(story.holds)},
          {"moment", json_or_null(story.moment)},
          {"facts", std::move(facts)},
          {"moreFacts", story.more_facts},
          {"people", story.people},
          {"lacksPeople", story.lacks_people},
          {"rows", std::move(rows)},
          {"lacksRows", story.lacks_rows}};
}

}  // namespace crowdcheck::io
