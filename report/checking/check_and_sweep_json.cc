// The JSON of a check, a sweep and a search.
#include <algorithm>
#include <array>
#include <cmath>

#include "report/checking/check_report.h"
#include "report/checking/result_fields.h"
#include "report/checking/sweep_report.h"
#include "report/common/json.h"
#include "report/common/json_documents.h"

namespace crowdcheck::report {
namespace {

Json claim_json(const checker::Claim& claim) {
  return {
      {"relation", display_name(claim.bound.relation)}, {"probability", claim.bound.probability}, {"risk", claim.risk}};
}

Json interval_json(checker::Interval interval) {
  return Json::array({json_number(interval.low), json_number(interval.high)});
}

Json comparison_json(const checker::PropertyResult& result, const checker::ComparisonDetails& compared) {
  return {{"relation", display_name(compared.relation)},
          {"baseline", compared.in_baseline},
          {"probability", json_or_null(share_of_runs(result, result.tally.successes))},
          {"other_probability", json_or_null(share_of_runs(result, compared.second_successes))},
          {"other_successes", compared.second_successes},
          {"joint_successes", compared.joint_successes}};
}

Json rare_outcome_json(const checker::RareOutcome& rare) {
  Json witness;
  if (rare.witness) witness = {{"run", rare.witness->run}, {"branches", format_branches(rare.witness->branches)}};
  return {{"value", rare.holds},
          {"probability", json_or_null(rare.probability)},
          {"interval", interval_json(rare.interval)},
          {"repetitions", rare.repetitions},
          {"witness", witness}};
}

Json check_result_json(const checker::PropertyResult& result) {
  const checker::Conclusion& conclusion = result.conclusion;
  Json json;
  json["name"] = result.name;
  json["query"] = result.query;
  json["method"] = result.method;
  json["runs"] = result.tally.runs;
  json["successes"] = json_or_null(success_count(result));
  json["estimate"] = result.estimate() ? json_number(*result.estimate()) : Json();
  json["interval"] = interval_json(conclusion.interval);
  json["guarantee"] = guarantee_name(result);
  json["verdict"] = conclusion.verdict ? Json(display_name(*conclusion.verdict)) : Json();
  json["bound"] = conclusion.claim ? claim_json(*conclusion.claim) : Json();
  json["complete"] = result.complete;
  json["witness"] = json_or_null(result.witness);
  json["counterexample"] = json_or_null(result.counterexample);
  json["horizon"] = result.horizon_seconds;
  if (result.measured) {
    json["quantile"] = json_or_null(result.measured->quantile);
    json["censored"] = result.measured->censored;
    json["lower_bound"] = result.measured->lower_bound;
  }
  if (result.compared) json["comparison"] = comparison_json(result, *result.compared);
  if (result.rare) json["rare"] = rare_outcome_json(*result.rare);
  json["warnings"] = result.warnings;
  return json;
}

Json stop_reason_json(checker::StopReason reason) {
  return reason == checker::StopReason::kFinished ? Json() : Json(display_name(reason));
}

Json results_json(const checker::Summary& summary) {
  Json results = Json::array();
  for (const checker::PropertyResult& result : summary.results) results.push_back(check_result_json(result));
  return results;
}

Json check_accuracy_json(const CheckReport& report) {
  const checker::Accuracy& accuracy = report.accuracy;
  Json json = {{"epsilon", accuracy.epsilon},
               {"alpha", accuracy.alpha},
               {"beta", accuracy.beta},
               {"indifference", json_or_null(accuracy.indifference)},
               {"runs", json_or_null(accuracy.runs)}};
  if (accuracy.method == checker::Method::kSplitting) {
    json["relative_error"] = accuracy.relative_error;
    json["particles"] = accuracy.particles;
  }
  if (const auto& joint = report.joint) {
    json["joint"] = {{"alpha", joint->alpha}, {"beta", joint->beta}, {"parts", joint->result_count}};
  }
  return json;
}

Json baseline_json(const CheckedScene& baseline) {
  return with_weights({{"scene", baseline.path}, {"model", model_json(baseline.provenance)}}, baseline.provenance);
}

Json check_timing_json(const CheckReport& report, double seconds, uint64_t agent_steps) {
  return {{"seconds", seconds},
          {"agent_steps", agent_steps},
          {"threads", report.summary.threads},
          {"instruction_set", report.scene.provenance.instruction_set}};
}

Json sweep_axis_json(const SweepAxis& axis) {
  const io::SweepRange& range = axis.range;
  return {{"name", axis.name},
          {"option", axis.option},
          {"first", range.at(0)},
          {"step", range.step()},
          {"last", range.at(range.size() - 1)},
          {"count", range.size()}};
}

Json sweep_row_json(const SweepRow& row, const std::vector<SweepAxis>& axes) {
  Json json;
  for (size_t k = 0; k < axes.size(); ++k) json["values"][axes[k].name] = row.values[k];
  json["model"] = model_json(row.check.scene.provenance);
  json = with_weights(std::move(json), row.check.scene.provenance);
  if (row.check.baseline) json["baseline"] = baseline_json(*row.check.baseline);
  json["results"] = results_json(row.check.summary);
  return json;
}

Json search_json(const SearchResult& search) {
  constexpr std::array<std::string_view, 5> kOutcomes = {"unfinished", "found", "holds-at-both-ends",
                                                         "fails-at-both-ends", "undecided"};
  return {{"name", search.name},
          {"query", search.query},
          {"outcome", kOutcomes.at(static_cast<size_t>(search.outcome))},
          {"holds_at", json_or_null(search.holds_at)},
          {"fails_at", json_or_null(search.fails_at)},
          {"undecided_at", json_or_null(search.undecided_at)},
          {"steps", search.steps},
          {"most_steps", search.max_steps},
          {"assumes", "monotone"}};
}

}  // namespace

Json json_document(const CheckReport& report) {
  const checker::Summary& summary = report.summary;
  Json document = document_header_json(report.scene.provenance);
  if (report.baseline) document["baseline"] = baseline_json(*report.baseline);
  document["accuracy"] = check_accuracy_json(report);
  document["results"] = results_json(summary);
  document["stopped"] = stop_reason_json(summary.stopped);
  document["warnings"] = report.warnings;
  document["timing"] = check_timing_json(report, summary.seconds, summary.agent_steps);
  return document;
}

std::string to_json(const CheckReport& report) { return json_text(json_document(report)); }

Json json_document(const SweepReport& report) {
  const CheckReport& first = report.rows.front().check;
  Json document = document_header_json(first.scene.provenance);
  document.erase("model");  // Each row has its own.
  document["accuracy"] = check_accuracy_json(first);
  for (const SweepAxis& axis : report.axes) document["ranges"].push_back(sweep_axis_json(axis));
  double seconds = 0;
  uint64_t agent_steps = 0;
  for (const SweepRow& row : report.rows) {
    document["rows"].push_back(sweep_row_json(row, report.axes));
    seconds += row.check.summary.seconds;
    agent_steps += row.check.summary.agent_steps;
  }
  for (const SearchResult& search : report.searches) document["searches"].push_back(search_json(search));
  document["stopped"] = report.error ? Json("error") : stop_reason_json(report.stopped());
  document["warnings"] = report.warnings;
  document["timing"] = check_timing_json(first, seconds, agent_steps);
  return document;
}

std::string to_json(const SweepReport& report) { return json_text(json_document(report)); }

}  // namespace crowdcheck::report
