#include "api/documents.h"

#include <cmath>
#include <utility>

#include "io/json_parts.h"

namespace crowdcheck::v1 {
namespace {

using io::Json;

double number_from(const Json& json) {
  if (!json.is_string()) return json.get<double>();
  return json == "inf" ? INFINITY : -INFINITY;
}

template <typename Pair>
Pair pair_from(const Json& json) {
  return {number_from(json.at(0)), number_from(json.at(1))};
}

std::optional<uint64_t> run_from(const Json& json) {
  return json.is_null() ? std::nullopt : std::optional(json.get<uint64_t>());
}

Result result_from(const Json& json) {
  Result result;
  result.name = json.at("name");
  result.query = json.at("query");
  result.method = json.at("method");
  result.runs = json.at("runs");
  if (const Json& estimate = json.at("estimate"); !estimate.is_null()) result.estimate = number_from(estimate);
  result.interval = pair_from<Interval>(json.at("interval"));
  if (const Json& verdict = json.at("verdict"); !verdict.is_null()) {
    result.verdict = verdict == "holds" ? Verdict::kHolds : verdict == "fails" ? Verdict::kFails : Verdict::kUndecided;
  }
  result.complete = json.at("complete");
  result.witness = run_from(json.at("witness"));
  result.counterexample = run_from(json.at("counterexample"));
  return result;
}

Advice advice_in(const Json& document, const Json& move) {
  Advice advice;
  advice.stop = move.at("action") == "stop";
  advice.velocity = pair_from<Vector>(move.at("velocity"));
  advice.group_velocity = pair_from<Vector>(move.at("group_velocity"));
  advice.probability = move.at("probability");
  advice.interval = pair_from<Interval>(move.at("interval"));
  document.at("party").get_to(advice.party);
  advice.arrived = document.at("arrived");
  advice.no_route = document.value("no_route", false);
  if (document.contains("warnings")) document.at("warnings").get_to(advice.warnings);
  return advice;
}

// JSON would turn what is not finite into null, which a view takes for "not given".
Json vector_json(Vector vector) {
  if (!std::isfinite(vector.x) || !std::isfinite(vector.y)) throw Error("a view needs finite positions and velocities");
  return Json::array({vector.x, vector.y});
}

Json body_json(Vector at, const std::optional<Vector>& velocity) {
  return {{"at", vector_json(at)}, {"velocity", velocity ? vector_json(*velocity) : Json()}};
}

}  // namespace

CheckReport check_report_from(std::string json) {
  const Json document = Json::parse(json);
  CheckReport report;
  for (const Json& row : document.value("rows", Json::array({document}))) {
    for (const Json& one : row.at("results")) {
      Result& result = report.results.emplace_back(result_from(one));
      if (row.contains("values")) row.at("values").get_to(result.values);
    }
  }
  if (const Json& stopped = document.at("stopped"); !stopped.is_null()) report.stopped = stopped;
  report.json = std::move(json);
  return report;
}

Advice advice_from(std::string json) {
  const Json document = Json::parse(json);
  Advice advice = advice_in(document, document.contains("advice") ? document.at("advice") : document);
  advice.json = std::move(json);
  return advice;
}

std::string view_line(const View& view) {
  if (!std::isfinite(view.time)) throw Error("a view needs a finite time");
  Json line = {{"time", view.time},
               {"user", body_json(view.at, view.velocity)},
               {"companions", io::json_or_null(view.companions)},
               {"reset", view.reset}};
  if (view.goal) {
    const Vector* point = std::get_if<Vector>(&*view.goal);
    line["goal"] = point != nullptr ? vector_json(*point) : Json(std::get<std::string>(*view.goal));
  }
  for (const Sighting& person : view.people) {
    line["people"].emplace_back(body_json(person.at, person.velocity))["id"] = io::json_or_null(person.id);
  }
  return io::json_text(line);
}

std::string with_model_kind(const std::string& json, const std::string& kind) {
  Json document = Json::parse(json);
  document["model"] = {{"kind", kind}};
  return io::json_text(document);
}

}  // namespace crowdcheck::v1
