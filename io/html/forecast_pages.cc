// The pages of `plan`, `predict` and `evaluate`.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/html/page.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kMostPageMoves = 2000;
constexpr size_t kMostMapTimes = 48;
constexpr size_t kMostMapCells = 100000;
constexpr size_t kMostFuturePoints = 20000;
constexpr size_t kMostPageHorizons = 100;

// A column, a row and a probability in ten-thousandths for each cell.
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

// The first ones, as far as there is room.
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

void thin_horizons(Json& scores) {
  const Json all = std::exchange(scores["horizons"], Json::array());
  const size_t every = thinning(all.size(), kMostPageHorizons);
  for (size_t k = (all.size() - 1) % every; k < all.size(); k += every) scores["horizons"].push_back(all[k]);
}

}  // namespace

std::string plan_page(const PageHead& head, const PlanReport& report, const Scene& scene,
                      const planner::Situation& situation) {
  const std::string text = to_text(report, false);
  Json data = Json::parse(to_json(report));
  data["total"] = report.advice.ranking.size();
  Json& moves = data["moves"];
  if (moves.size() > kMostPageMoves) moves.erase(moves.begin() + kMostPageMoves, moves.end());
  data["instruction"] = text.substr(0, text.find("\n\n"));
  data["floor"] = floor_json(scene);
  data["standing"] = named_people_json(scene);
  data["hasCrowds"] = !scene.crowds.empty();
  data["at"] = place_json(situation.party.front().at);
  data["goal"] = shape_json(situation.goal.region);
  return page_text("plan", head, std::move(data), text);
}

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

std::string evaluate_page(const PageHead& head, const EvaluateReport& report) {
  Json data = Json::parse(to_json(report));
  for (const char* key : {"scores", "straight_line"}) {
    thin_horizons(data["mean"][key]);
    for (Json& scene : data["scenes"]) scene[key].erase("horizons");
  }
  return page_text("evaluate", head, std::move(data), to_text(report, false));
}

}  // namespace crowdcheck::io
