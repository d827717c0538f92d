// The HTML page of `predict`.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/html/page.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kMostMapTimes = 48;
constexpr size_t kMostMapCells = 100000;
constexpr size_t kMostFuturePoints = 20000;

// Writes three integers for each cell: its column, its row and its probability in ten-thousandths. Only the `most`
// likeliest cells are kept.
Json cells_json(std::vector<OccupiedCell> cells, double side, Vec2 corner, size_t most) {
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

void add_maps(const OccupancyMaps& occupancy, std::span<const double> times, Json& data) {
  const auto first = std::ranges::find_if(occupancy.maps, [](const auto& cells) { return !cells.empty(); });
  const Vec2 corner = first == occupancy.maps.end() ? Vec2{} : first->front().centre;
  const size_t every = thinning(times.size(), kMostMapTimes);
  const size_t most = kMostMapCells / std::min(times.size(), kMostMapTimes);
  bool lacks_cells = false;
  for (size_t k = (times.size() - 1) % every; k < times.size(); k += every) {
    lacks_cells = lacks_cells || occupancy.maps[k].size() > most;
    data["maps"].push_back(
        {{"time", times[k]}, {"cells", cells_json(occupancy.maps[k], occupancy.cell, corner, most)}});
  }
  data["cell"] = occupancy.cell;
  data["corner"] = {corner.x, corner.y};
  data["everyTime"] = every;
  data["mostCells"] = lacks_cells ? Json(most) : Json();
}

// Adds the first paths, up to the limit on points.
void add_futures(const PredictReport& report, Json& data) {
  const size_t every = thinning(report.times.size(), kMostMapTimes);
  Json futures = Json::array();
  size_t points = 0;
  size_t total = 0;
  for (const PredictedSample& sample : report.samples) {
    total += sample.size();
    for (const PredictedPath& path : sample) {
      if (points >= kMostFuturePoints) break;
      Json places = Json::array();
      for (size_t k = 0; k < path.points.size(); k += every) places.push_back(place_json(path.points[k]));
      points += places.size() + 2;
      futures.push_back({{"id", path.id}, {"weight", json_or_null(path.weight)}, {"places", std::move(places)}});
    }
  }
  data["futures"] = std::move(futures);
  data["totalFutures"] = total;
}

}  // namespace

std::string predict_page(const PageHead& head, const PredictReport& report, const OccupancyMaps& occupancy,
                         const Scene& scene) {
  Json data = {{"version", report.provenance.version},
               {"model", report.provenance.model_kind},
               {"seed", std::to_string(report.provenance.seed)},
               {"runs", report.runs},
               {"modes", report.has_modes},
               {"person", json_or_null(report.occupant)},
               {"warnings", report.warnings},
               {"floor", floor_json(scene)},
               {"standing", named_people_json(scene)}};
  add_maps(occupancy, report.times, data);
  add_futures(report, data);
  return page_text("predict", head, std::move(data),
                   fmt::format("Maps of where people will be up to {} s from now, from {} runs.\n", report.times.back(),
                               report.runs));
}

}  // namespace crowdcheck::io
