// The JSON of `predict`.
#include "report/forecasting/forecast_json.h"
#include "report/forecasting/predict_report.h"

namespace crowdcheck::report {
namespace {

Json predicted_path_json(const PredictedTrajectory& path, size_t sample, std::span<const double> times) {
  Json json = {{"sample", sample}, {"id", path.id}};
  if (path.weight) json["weight"] = *path.weight;
  for (size_t k = 0; k < path.points.size(); ++k) {
    json["time"].push_back(times[path.first_time + k]);
    json["x"].push_back(round_predicted_coordinate(path.points[k].x));
    json["y"].push_back(round_predicted_coordinate(path.points[k].y));
  }
  return json;
}

Json occupancy_json(const OccupancyMaps& occupancy, const PredictReport& report) {
  Json maps = Json::array();
  for (size_t time = 0; time < report.times.size(); ++time) {
    Json map = {{"time", report.times[time]}};
    for (const char* key : {"x", "y", "probability", "density"}) map[key] = Json::array();
    for (const OccupiedCell& cell : occupancy.maps[time]) {
      map["x"].push_back(round_predicted_coordinate(cell.centre.x));
      map["y"].push_back(round_predicted_coordinate(cell.centre.y));
      map["probability"].push_back(cell.probability);
      map["density"].push_back(cell.density);
    }
    maps.push_back(std::move(map));
  }
  return {
      {"cell", occupancy.cell_metres}, {"person", json_or_null(report.occupancy_person)}, {"maps", std::move(maps)}};
}

}  // namespace

std::string to_json(const PredictReport& report) {
  Json futures = Json::array();
  for (size_t sample = 0; sample < report.samples.size(); ++sample) {
    for (const PredictedTrajectory& path : report.samples[sample]) {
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

}  // namespace crowdcheck::report
