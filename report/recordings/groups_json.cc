// The JSON of `groups`.

#include "report/common/json.h"
#include "report/common/json_documents.h"
#include "report/recordings/groups_report.h"

namespace crowdcheck::report {
namespace {

Json group_accuracy_json(const PrecisionRecall& accuracy) {
  return {{"precision", accuracy.precision}, {"recall", accuracy.recall}, {"f1", accuracy.f1}};
}

Json group_score_json(const GroupScore& score) {
  Json det = Json::array();
  for (const DetCurvePoint& point : score.det_curve) {
    det.push_back({{"threshold", point.threshold},
                   {"false_positives", point.false_positives},
                   {"false_negatives", point.false_negatives},
                   {"false_discovery_rate", point.false_discovery_rate},
                   {"miss_rate", point.miss_rate}});
  }
  return {{"true_pairs", score.true_pairs},
          {"found_pairs", score.found_pairs},
          {"correct_pairs", score.correct_pairs},
          {"pairwise", group_accuracy_json(score.pairwise)},
          {"group_mitre", group_accuracy_json(score.mitre)},
          {"det", det}};
}

}  // namespace

Json json_document(const GroupsReport& report) {
  Json document = {{"format", kReportFormat}, {"version", report.version}, {"method", report.method}};
  document["time"] = json_or_null(report.time);
  document["people"] = report.people_considered;
  document["groups"] = report.groups_as_ids();
  Json& pairs = document["pairs"] = Json::array();
  // Only the default method's scores are probabilities.
  const char* key = report.method == kGroupMethodNames.front() ? "probability" : "confidence";
  for (const PairScore& pair : report.grouping.pairs)
    pairs.push_back({{"ids", Json::array({report.id_of(pair.first), report.id_of(pair.second)})}, {key, pair.score}});
  document["score"] = report.score ? group_score_json(*report.score) : Json();
  document["warnings"] = report.warnings;
  return document;
}

std::string to_json(const GroupsReport& report) { return json_text(json_document(report)); }

}  // namespace crowdcheck::report
