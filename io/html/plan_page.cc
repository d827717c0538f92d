// The HTML page of `plan`.
#include "io/html/page.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kMostPageMoves = 2000;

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

}  // namespace crowdcheck::io
