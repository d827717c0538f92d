// The HTML page of `predict`.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report/html/page_builder.h"

namespace crowdcheck::report {
namespace {

constexpr size_t kMaxMapTimes = 48;
constexpr size_t kMaxMapCells = 100000;
constexpr size_t kMaxFuturePoints = 20000;

// Writes three integers for each cell: its column, its row and its probability in ten-thousandths. Only the `most`
// likeliest cells are kept.
Json occupancy_cells_json(std::vector<OccupiedCell> cells, double side, Vec2 corner, size_t most) {
  std::ranges::stable_sort(cells, std::greater(), &OccupiedCell::probability);
  cells.resize(std::min(cells.size(), most));
  Json json = Json::array();
  for (const OccupiedCell& cell : cells) {
    json.push_back(std::llround((cell.centre.x - corner.x) / side));
    json.push_back(std::llround((cell.centre.y - corner.y) / side));
    json.push_back(std::llround(cell.probability * 1e4));
  }
  return json;
}

void add_occupancy_maps(const OccupancyMaps& occupancy, std::span<const double> times, Json& data) {
  const auto first = std::ranges::find_if(occupancy.maps, [](const auto& cells) { return !cells.empty(); });
  const Vec2 corner = first == occupancy.maps.end() ? Vec2{} : first->front().centre;
  const size_t every = subsampling_stride(times.size(), kMaxMapTimes);
  const size_t most = kMaxMapCells / std::min(times.size(), kMaxMapTimes);
  bool omits_cells = false;
  for (size_t k = (times.size() - 1) % every; k < times.size(); k += every) {
    omits_cells = omits_cells || occupancy.maps[k].size() > most;
    data["maps"].push_back(
        {{"time", times[k]}, {"cells", occupancy_cells_json(occupancy.maps[k], occupancy.cell_metres, corner, most)}});
  }
  data["cell"] = occupancy.cell_metres;
  data["corner"] = {corner.x, corner.y};
  data["everyTime"] = every;
  data["mostCells"] = omits_cells ? Json(most) : Json();
}

// Adds the first paths, up to the limit on points.
void add_predicted_paths(const PredictReport& report, Json& data) {
  const size_t every = subsampling_stride(report.times.size(), kMaxMapTimes);
  Json futures = Json::array();
  size_t points = 0;
  size_t total = 0;
  for (const PredictedSample& sample : report.samples) {
    total += sample.size();
    for (const PredictedTrajectory& path : sample) {
      if (points >= kMaxFuturePoints) break;
      Json places = Json::array();
      for (size_t k = 0; k < path.points.size(); k += every) places.push_back(point_json(path.points[k]));
      points += places.size() + 2;
      futures.push_back({{"id", path.id}, {"weight", json_or_null(path.weight)}, {"places", std::move(places)}});
    }
  }
  data["futures"] = std::move(futures);
  data["totalFutures"] = total;
}

}  // namespace

std::string predict_page(const PageHeader& header, const PredictReport& report, const OccupancyMaps& occupancy,
                         const Scene& scene) {
  Json data = {{"version", report.provenance.version},
               {"model", report.provenance.model_kind},
               {"seed", std::to_string(report.provenance.seed)},
               {"runs", report.runs},
               {"modes", report.has_modes},
               {"person", json_or_null(report.occupancy_person)},
               {"warnings", report.warnings},
               {"floor", floor_plan_json(scene)},
               {"standing", named_people_json(scene)}};
  add_occupancy_maps(occupancy, report.times, data);
  add_predicted_paths(report, data);
  return build_page("predict", header, std::move(data),
                    fmt::format("Maps of where people will be up to {} s from now, from {} runs.\n",
                                report.times.back(), report.runs));
}

}  // namespace crowdcheck::report
