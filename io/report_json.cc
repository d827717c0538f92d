#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "io/report.h"
#include "io/report_words.h"

namespace crowdcheck::io {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kReportFormat = 1;

template <typename T>
Json json_or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}

// JSON has no infinity. Adding zero turns -0 into 0.
Json json_number(double value) {
  if (std::isinf(value)) return value > 0 ? "inf" : "-inf";
  return value + 0.0;
}

// A path or an option's value need not be UTF-8.
std::string json_text(const Json& document) {
  return document.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

// Nested as in a scene, so that it can be pasted into one.
Json model_json(const Provenance& provenance) {
  SfmParameters parameters = provenance.parameters;
  Json model = {{"kind", provenance.model_kind}, {"law", kLawNames.at(static_cast<size_t>(parameters.law))}};
  for (const ParameterInfo& info : sfm_parameter_table()) {
    const std::string key(info.key);
    const size_t dot = key.find('.');
    (dot == std::string::npos ? model[key] : model[key.substr(0, dot)][key.substr(dot + 1)]) = info.in(parameters);
  }
  return model;
}

Json provenance_json(const Provenance& provenance) {
  return {{"format", kReportFormat},
          {"version", provenance.version},
          {"seed", provenance.seed},
          {"model", model_json(provenance)}};
}

Json claim_json(const checker::Claim& claim) {
  return {{"relation", word_for(claim.bound.relation)}, {"probability", claim.bound.probability}, {"risk", claim.risk}};
}

Json check_result_json(const checker::Result& result) {
  const checker::Conclusion& conclusion = result.conclusion;
  Json json;
  json["name"] = result.name;
  json["query"] = result.query;
  json["method"] = result.method;
  json["runs"] = result.tally.runs;
  json["successes"] = result.tally.successes;
  json["estimate"] = json_or_null(result.estimate());
  json["interval"] = {conclusion.interval.low, conclusion.interval.high};
  json["guarantee"] = "exact";
  json["verdict"] = conclusion.verdict ? Json(word_for(*conclusion.verdict)) : Json();
  json["bound"] = conclusion.claim ? claim_json(*conclusion.claim) : Json();
  json["complete"] = result.complete;
  json["witness"] = json_or_null(result.witness);
  json["counterexample"] = json_or_null(result.counterexample);
  json["horizon"] = result.horizon_seconds;
  json["warnings"] = result.warnings;
  return json;
}

Json stop_reason_json(checker::StopReason reason) {
  if (reason == checker::StopReason::kFinished) return nullptr;
  return reason == checker::StopReason::kInterrupted ? "interrupted" : "time-limit";
}

Json monitor_result_json(const MonitorResult& result) {
  const std::optional<double> robustness = result.evaluation.robustness;
  return {{"name", result.name},
          {"query", result.query},
          {"value", json_or_null(result.evaluation.value)},
          {"robustness", robustness ? json_number(*robustness) : Json()},
          {"warnings", result.warnings}};
}

}  // namespace

std::string to_json(const CheckReport& report) {
  const checker::Summary& summary = report.summary;
  Json document = provenance_json(report.provenance);
  document["accuracy"] = {{"epsilon", report.accuracy.epsilon},
                          {"alpha", report.accuracy.alpha},
                          {"beta", report.accuracy.beta},
                          {"indifference", json_or_null(report.accuracy.indifference)},
                          {"runs", json_or_null(report.accuracy.runs)}};
  Json& results = document["results"] = Json::array();
  for (const checker::Result& result : summary.results) results.push_back(check_result_json(result));
  document["stopped"] = stop_reason_json(summary.stopped);
  document["warnings"] = report.warnings;
  document["timing"] = {{"seconds", summary.seconds},
                        {"agent_steps", summary.agent_steps},
                        {"threads", summary.threads},
                        {"instruction_set", report.provenance.instruction_set}};
  return json_text(document);
}

std::string to_json(const SimulateReport& report) {
  Json document = provenance_json(report.provenance);
  document["run"] = report.run;
  document["duration"] = report.seconds;
  document["file"] = report.file;
  document["warnings"] = report.warnings;
  document["timing"]["instruction_set"] = report.provenance.instruction_set;
  return json_text(document);
}

std::string to_json(const MonitorReport& report) {
  Json document = {{"format", kReportFormat}, {"version", report.version}};
  Json& results = document["results"] = Json::array();
  for (const MonitorResult& result : report.results) results.push_back(monitor_result_json(result));
  document["warnings"] = report.warnings;
  return json_text(document);
}

}  // namespace crowdcheck::io
