// The JSON of `plan` and `trial`, and the answers of `plan --stream`.
#include <cmath>
#include <numbers>

#include "report/common/json.h"
#include "report/common/json_documents.h"
#include "report/planning/plan_and_trial_report.h"

namespace crowdcheck::report {
namespace {

constexpr int kPlanningFormat = 1;
constexpr int kOneLine = -1;

// Adding zero turns -0 into 0.
Json pair_json(Vec2 vector) { return {vector.x + 0.0, vector.y + 0.0}; }

Json planning_header(const Provenance& provenance, const planner::PlannerOptions& options) {
  return with_weights({{"format", kPlanningFormat},
                       {"version", provenance.version},
                       {"seed", provenance.seed},
                       {"model", model_json(provenance)},
                       {"speed", options.response.max_speed},
                       {"alpha", options.alpha}},
                      provenance);
}

Json action_json(const planner::RatedMove& rated) {
  return {{"action", rated.move.stops() ? "stop" : "walk"},
          {"velocity", pair_json(rated.user_velocity)},
          {"group_velocity", pair_json(rated.move.velocity)},
          {"probability", rated.probability()},
          {"interval", {rated.interval.low, rated.interval.high}}};
}

Json move_json(const planner::RatedMove& rated) {
  const bool waits = std::isinf(rated.move.hold_seconds);
  Json json = action_json(rated);
  json["runs"] = rated.tally.runs;
  json["turn"] = rated.move.turn_radians * 180 / std::numbers::pi + 0.0;
  json["hold"] = waits ? Json("inf") : Json(rated.move.hold_seconds);
  json["time_to_goal"] = waits ? Json() : Json(rated.seconds_to_goal);
  return json;
}

Json policy_json(const TrialReport& report, size_t policy) {
  const planner::PolicyScore& score = report.summary.scores.at(policy);
  const checker::Interval interval = report.contact_interval(score);
  const auto if_any = [&](double value) { return score.walks > 0 ? Json(value) : Json(); };
  const auto walks = static_cast<double>(std::max<uint64_t>(score.walks, 1));
  return {{"rule", planner::kPolicyNames.at(policy)},
          {"contacts", score.with_contact},
          {"contact_share", if_any(static_cast<double>(score.with_contact) / walks)},
          {"interval", {interval.low, interval.high}},
          {"apart", score.separated},
          {"arrived", score.arrived},
          {"time_ratio", if_any(score.time_ratio)}};
}

}  // namespace

Json json_document(const PlanReport& report) {
  const planner::Advice& advice = report.advice;
  Json document = planning_header(report.provenance, report.options);
  document["user"] = report.party.front();
  document["party"] = std::vector<std::string>(report.party.begin() + 1, report.party.end());
  document["advice"] = move_json(advice.best);
  Json& moves = document["moves"] = Json::array();
  for (const planner::RatedMove& rated : advice.ranking) moves.push_back(move_json(rated));
  document["arrived"] = advice.arrived;
  document["no_route"] = advice.no_route;
  document["by_robustness"] = advice.chosen_by_robustness;
  document["runs"] = advice.runs;
  document["warnings"] = report.warnings;
  document["timing"] = {{"seconds", report.seconds}, {"instruction_set", report.provenance.instruction_set}};
  return document;
}

std::string to_json(const PlanReport& report) { return json_text(json_document(report)); }

std::string to_json(const TrialReport& report) {
  Json document = planning_header(report.provenance, report.options);
  document["party_size"] = report.party_size;
  document["walks"] = report.summary.scores.front().walks;
  Json& policies = document["rules"] = Json::array();
  for (size_t policy = 0; policy < planner::kPolicyNames.size(); ++policy)
    policies.push_back(policy_json(report, policy));
  document["decisions"] = report.summary.decision_seconds.size();
  document["stopped"] = report.summary.interrupted ? Json("interrupted") : Json();
  document["warnings"] = report.warnings;
  Json milliseconds;
  if (const auto latency = report.latency()) {
    milliseconds = {{"median", latency->median_ms}, {"p95", latency->p95_ms}, {"most", latency->max_ms}};
  }
  document["timing"] = {{"seconds", report.seconds},
                        {"decision_milliseconds", milliseconds},
                        {"instruction_set", report.provenance.instruction_set}};
  return json_text(document);
}

Json json_document(const StreamAnswer& stream_answer) {
  const auto& [time, online_advice, familiarity, seconds] = stream_answer;
  const planner::Advice& advice = online_advice.advice;
  Json answer = {{"time", time}};
  answer.update(action_json(advice.best));
  answer["runs"] = advice.runs;
  answer["party"] = online_advice.party;
  answer["arrived"] = advice.arrived;
  if (advice.no_route) answer["no_route"] = true;
  if (online_advice.people_dropped > 0) answer["dropped"] = online_advice.people_dropped;
  if (familiarity) {
    answer["unfamiliar"] = {
        {"scene", familiarity->is_unfamiliar()}, {"people", familiarity->flagged}, {"judged", familiarity->scored}};
  }
  if (!advice.warnings.empty()) answer["warnings"] = advice.warnings;
  answer["milliseconds"] = std::round(seconds * 1e6) / 1e3;
  return answer;
}

std::string stream_answer_line(const StreamAnswer& answer) { return json_text(json_document(answer), kOneLine); }

std::string stream_error_line(std::string_view cause) { return json_text({{"error", cause}}, kOneLine); }

}  // namespace crowdcheck::report
