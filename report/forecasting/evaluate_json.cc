// The JSON of `evaluate`.
#include <algorithm>

#include "base/state_time.h"
#include "report/forecasting/evaluate_report.h"
#include "report/forecasting/forecast_json.h"

namespace crowdcheck::report {
namespace {

Json reliability_json(const Reliability& events) {
  Json bins = Json::array();
  for (const Reliability::ProbabilityBin& bin : events.bins()) {
    const auto mean = [&](double sum) { return bin.forecasts > 0 ? Json(sum / bin.weight) : Json(); };
    bins.push_back(
        {{"forecasts", bin.forecasts}, {"stated", mean(bin.probability_sum)}, {"happened", mean(bin.outcome_sum)}});
  }
  return {{"forecasts", events.forecasts()},
          {"base_rate", json_or_null(events.base_rate())},
          {"brier_score", json_or_null(events.brier_score())},
          {"brier_skill", json_or_null(events.brier_skill())},
          {"calibration_error", json_or_null(events.calibration_error())},
          {"sure_forecasts", events.sure_forecasts()},
          {"sure_and_wrong", json_or_null(events.wrong_share_of_sure())},
          {"bins", bins}};
}

Json forecast_scores_json(const ForecastScores& scores, double interval_seconds) {
  Json json;
  for (const ScoreField& field : kScoreFields) json[std::string(field.name)] = scores.*field.member;
  json["coverage"] = scores.horizons.back().coverage;
  json["close_pass"] = reliability_json(scores.close_pass);
  json["end_point"] = reliability_json(scores.end_point);
  int64_t time = 0;
  for (const HorizonScores& horizon : scores.horizons) {
    json["horizons"].push_back({{"time", time_of_state(++time, interval_seconds)},
                                {"ade", horizon.ade},
                                {"fde", horizon.fde},
                                {"nlp", horizon.nlp},
                                {"mhd", horizon.mhd},
                                {"coverage", horizon.coverage}});
  }
  return json;
}

Json score_definitions_json() {
  return {{"best_of", kBestOf},
          {"collision_distance", kCollisionMetres},
          {"coverage_levels", kCoverageLevels},
          {"nlp",
           {{"cell", kProbabilityCellMetres},
            {"deviation", kKernelDeviationMetres},
            {"growth", kKernelGrowth},
            {"floor", kMinCellProbability}}},
          {"density", {{"cell", DensityMap::kCellMetres}, {"reach", DensityMap::kKernelMetres}}},
          {"close_pass", {{"far", kFarMetres}, {"close", kCloseMetres}}},
          {"end_point", {{"radii", kEndPointRadii}}}};
}

}  // namespace

std::string to_json(const EvaluateReport& report) {
  const double interval_seconds = report.protocol.interval_seconds;
  Json scenes = Json::array();
  for (const EvaluatedScene& scene : report.scenes) {
    scenes.push_back({{"name", scene.name},
                      {"recordings", scene.recordings},
                      {"fitted_to", scene.fitted_to},
                      {"model", model_json(scene.provenance)},
                      {"moments", scene.scores.forecast_windows},
                      {"windows", scene.scores.person_windows},
                      {"scores", forecast_scores_json(scene.scores.model, interval_seconds)},
                      {"straight_line", forecast_scores_json(scene.scores.baseline, interval_seconds)}});
    scenes.back() = with_weights(scenes.back(), scene.provenance);
  }
  return forecast_document(report.scenes.front().provenance,
                           {{"protocol", protocol_json(report.protocol)},
                            {"runs", report.runs},
                            {"leave_one_out", report.leaves_one_out},
                            {"definitions", score_definitions_json()},
                            {"scenes", scenes},
                            {"mean",
                             {{"scores", forecast_scores_json(report.mean, interval_seconds)},
                              {"straight_line", forecast_scores_json(report.straight_line_mean, interval_seconds)}}},
                            {"stopped", report.interrupted ? Json("interrupted") : Json()},
                            {"timing", {{"seconds", report.seconds}}}},
                           report.warnings);
}

}  // namespace crowdcheck::report
