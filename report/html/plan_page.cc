// The HTML page of `plan`.
#include "report/html/page_builder.h"

namespace crowdcheck::report {
namespace {

constexpr size_t kMaxPageMoves = 2000;

}  // namespace

std::string plan_page(const PageHeader& header, const PlanReport& report, const Scene& scene,
                      const planner::Situation& situation) {
  const std::string text = to_text(report, false);
  Json data = Json::parse(to_json(report));
  data["total"] = report.advice.ranking.size();
  Json& moves = data["moves"];
  if (moves.size() > kMaxPageMoves) moves.erase(moves.begin() + kMaxPageMoves, moves.end());
  data["instruction"] = text.substr(0, text.find("\n\n"));
  data["floor"] = floor_plan_json(scene);
  data["standing"] = named_people_json(scene);
  data["hasCrowds"] = !scene.crowds.empty();
  data["at"] = point_json(situation.party.front().position);
  data["goal"] = shape_json(situation.goal.region);
  return build_page("plan", header, std::move(data), text);
}

}  // namespace crowdcheck::report
