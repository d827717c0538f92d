#include <algorithm>

#include "base/clock.h"
#include "io/forecast_report.h"
#include "io/json_parts.h"

namespace crowdcheck::io {
namespace {

std::string forecast_document(const Provenance& provenance, const Json& body, const Warnings& warnings) {
  Json document = {{"format", kReportFormat}, {"version", provenance.version}, {"seed", provenance.seed}};
  document.update(body);
  if (body.contains("model")) document = with_weights(std::move(document), provenance);
  document["warnings"] = warnings;
  document["timing"]["instruction_set"] = provenance.instruction_set;
  return json_text(document);
}

Json predicted_path_json(const PredictedPath& path, size_t sample, std::span<const double> times) {
  Json json = {{"sample", sample}, {"id", path.id}};
  if (path.weight) json["weight"] = *path.weight;
  for (size_t k = 0; k < path.points.size(); ++k) {
    json["time"].push_back(times[path.first_time + k]);
    json["x"].push_back(predicted_coordinate(path.points[k].x));
    json["y"].push_back(predicted_coordinate(path.points[k].y));
  }
  return json;
}

Json occupancy_json(const OccupancyMaps& occupancy, const PredictReport& report) {
  Json maps = Json::array();
  for (size_t time = 0; time < report.times.size(); ++time) {
    Json map = {{"time", report.times[time]}};
    for (const char* key : {"x", "y", "probability", "density"}) map[key] = Json::array();
    for (const OccupiedCell& cell : occupancy.maps[time]) {
      map["x"].push_back(predicted_coordinate(cell.centre.x));
      map["y"].push_back(predicted_coordinate(cell.centre.y));
      map["probability"].push_back(cell.probability);
      map["density"].push_back(cell.density);
    }
    maps.push_back(std::move(map));
  }
  return {{"cell", occupancy.cell}, {"person", json_or_null(report.occupant)}, {"maps", std::move(maps)}};
}

Json reliability_json(const Reliability& events) {
  Json bins = Json::array();
  for (const Reliability::Bin& bin : events.bins()) {
    const auto mean = [&](double sum) { return bin.forecasts > 0 ? Json(sum / bin.weight) : Json(); };
    bins.push_back({{"forecasts", bin.forecasts}, {"stated", mean(bin.stated)}, {"happened", mean(bin.happened)}});
  }
  return {{"forecasts", events.forecasts()},
          {"base_rate", json_or_null(events.base_rate())},
          {"brier_score", json_or_null(events.brier_score())},
          {"brier_skill", json_or_null(events.brier_skill())},
          {"calibration_error", json_or_null(events.calibration_error())},
          {"sure_forecasts", events.sure_forecasts()},
          {"sure_and_wrong", json_or_null(events.sure_and_wrong())},
          {"bins", bins}};
}

Json forecast_scores_json(const ForecastScores& scores, double every) {
  Json json;
  for (const ScoreField& field : kScoreFields) json[std::string(field.name)] = scores.*field.member;
  json["coverage"] = scores.horizons.back().coverage;
  json["close_pass"] = reliability_json(scores.close_pass);
  json["end_point"] = reliability_json(scores.end_point);
  int64_t time = 0;
  for (const HorizonScores& horizon : scores.horizons) {
    json["horizons"].push_back({{"time", time_of_state(++time, every)},
                                {"ade", horizon.ade},
                                {"fde", horizon.fde},
                                {"nlp", horizon.nlp},
                                {"mhd", horizon.mhd},
                                {"coverage", horizon.coverage}});
  }
  return json;
}

Json protocol_json(const Protocol& protocol) {
  return {{"seen", protocol.seen}, {"predicted", protocol.predicted}, {"every", protocol.every}};
}

Json score_definitions_json() {
  return {{"best_of", kBestOf},
          {"collision_distance", kCollisionMetres},
          {"coverage_levels", kRegionLevels},
          {"nlp",
           {{"cell", kProbabilityCell},
            {"deviation", kKernelDeviation},
            {"growth", kKernelGrowth},
            {"floor", kLeastProbability}}},
          {"density", {{"cell", Footfall::kCell}, {"reach", Footfall::kReach}}},
          {"close_pass", {{"far", kFarMetres}, {"close", kCloseMetres}}},
          {"end_point", {{"radii", kEndRadii}}}};
}

}  // namespace

std::string to_json(const PredictReport& report) {
  Json futures = Json::array();
  for (size_t sample = 0; sample < report.samples.size(); ++sample) {
    for (const PredictedPath& path : report.samples[sample]) {
      futures.push_back(predicted_path_json(path, sample, report.times));
    }
  }
  return forecast_document(report.provenance,
                           {{"model", model_json(report.provenance)},
                            {"times", report.times},
                            {"modes", report.has_modes},
                            {"runs", report.has_modes || report.occupancy ? Json(report.runs) : Json()},
                            {"file", json_or_null(report.file)},
                            {"futures", std::move(futures)},
                            {"occupancy", report.occupancy ? occupancy_json(*report.occupancy, report) : Json()}},
                           report.warnings);
}

std::string to_json(const EvaluateReport& report) {
  const double every = report.protocol.every;
  Json scenes = Json::array();
  for (const EvaluatedScene& scene : report.scenes) {
    scenes.push_back({{"name", scene.name},
                      {"recordings", scene.recordings},
                      {"fitted_to", scene.fitted_to},
                      {"model", model_json(scene.provenance)},
                      {"moments", scene.scores.moments},
                      {"windows", scene.scores.windows},
                      {"scores", forecast_scores_json(scene.scores.model, every)},
                      {"straight_line", forecast_scores_json(scene.scores.line, every)}});
    scenes.back() = with_weights(scenes.back(), scene.provenance);
  }
  return forecast_document(report.scenes.front().provenance,
                           {{"protocol", protocol_json(report.protocol)},
                            {"runs", report.runs},
                            {"leave_one_out", report.leaves_one_out},
                            {"definitions", score_definitions_json()},
                            {"scenes", scenes},
                            {"mean",
                             {{"scores", forecast_scores_json(report.mean, every)},
                              {"straight_line", forecast_scores_json(report.line_mean, every)}}},
                            {"stopped", report.interrupted ? Json("interrupted") : Json()},
                            {"timing", {{"seconds", report.seconds}}}},
                           report.warnings);
}

std::string to_json(const FitReport& report) {
  SfmParameters before = report.start;
  SfmParameters after = report.fitted.parameters;
  Json changes = Json::array();
  for (const std::string& key : report.fitted.keys) {
    const ParameterInfo& info = parameter_named(key);
    changes.push_back({{"key", key}, {"before", info.in(before)}, {"after", info.in(after)}});
  }
  return forecast_document(
      report.provenance,
      {{"model", model_json(report.provenance)},
       {"protocol", protocol_json(report.protocol)},
       {"recordings", report.recordings},
       {"windows", report.windows},
       {"steps", report.steps},
       {"file", report.file},
       {"parameters", changes},
       {"training_score", {{"before", report.fitted.score_before}, {"after", report.fitted.score_after}}},
       {"timing", {{"seconds", report.seconds}}}},
      report.warnings);
}

}  // namespace crowdcheck::io
