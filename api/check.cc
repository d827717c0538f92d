#include "crowdcheck/check.h"

#include "api/model_adapter.h"
#include "api/requests.h"
#include "models/crowd_model.h"
#include "options/job_arguments.h"
#include "options/word_parser.h"
#include "report/checking/result_fields.h"
#include "report/common/json_documents.h"

namespace crowdcheck::v1 {
namespace {

// A check of a scene and a check of a model have these fields in common.
template <typename Request>
void fill_request(const Properties& properties, const CheckOptions& options, Request& request) {
  request.properties = request_for(properties);
  request.settings.seed = options.seed;
  request.settings.threads = options.threads;
  request.statistics.epsilon = options.epsilon;
  request.statistics.alpha = options.alpha;
  request.statistics.beta = options.beta;
  request.statistics.runs = options.runs;
  request.statistics.method = options.method;
  request.statistics.time_limit_seconds = options.time_limit;
}

Verdict public_verdict(checker::Verdict verdict) {
  switch (verdict) {
    case checker::Verdict::kHolds:
      return Verdict::kHolds;
    case checker::Verdict::kFails:
      return Verdict::kFails;
    case checker::Verdict::kUndecided:
      break;
  }
  return Verdict::kUndecided;
}

void add_results(const checker::Summary& summary, const std::map<std::string, double>& values, CheckReport& report) {
  for (const checker::PropertyResult& found : summary.results) {
    Result& result = report.results.emplace_back();
    result.name = found.name;
    result.query = found.query;
    result.method = found.method;
    result.runs = found.tally.runs;
    // Adding zero turns -0 into 0, as in the JSON.
    if (const std::optional<double> estimate = found.estimate()) result.estimate = *estimate + 0.0;
    result.interval = {found.conclusion.interval.low + 0.0, found.conclusion.interval.high + 0.0};
    if (found.conclusion.verdict) result.verdict = public_verdict(*found.conclusion.verdict);
    result.complete = found.complete;
    result.witness = found.witness;
    result.counterexample = found.counterexample;
    result.values = values;
  }
  report.stopped = report::display_name(summary.stopped);
}

std::vector<Property> public_properties(std::span<const logic::Property> properties) {
  std::vector<Property> list;
  for (const logic::Property& property : properties) list.push_back({property.name, property.query});
  return list;
}

}  // namespace

CheckReport check(const Scene& scene, const Properties& properties, const CheckOptions& options) {
  return run_call(SceneAccess::contents(scene).files, [&] {
    options::CheckArguments arguments;
    arguments.request.scene = SceneAccess::contents(scene).request;
    fill_request(properties, options, arguments.request);
    options::add_words(arguments, words_for(scene, options.more));
    app::CollectingContext context(options.interrupt);
    const app::CheckResult result = app::check(arguments.request, context);
    result.rethrow_failure();

    CheckReport report;
    for (const report::SweepRow& row : result.report.rows) {
      std::map<std::string, double> values;
      for (size_t k = 0; k < row.values.size(); ++k) values[result.report.axes[k].name] = row.values[k];
      add_results(row.check.summary, values, report);
    }
    report.warnings = context.warnings();
    report.json = result.is_sweep() ? report::to_json(result.report) : report::to_json(result.single());
    return report;
  });
}

CheckReport check(const Model& model, const Properties& properties, const CheckOptions& options) {
  return run_call({}, [&] {
    const ModelAdapter own(model);
    options::ModelCheckArguments arguments;
    fill_request(properties, options, arguments.request);
    options::add_words(arguments, options.more);
    app::CollectingContext context(options.interrupt);
    const report::CheckReport found = app::check(own, arguments.request, context);

    CheckReport report;
    add_results(found.summary, {}, report);
    report.warnings = context.warnings();
    // Such a model has none of a crowd's parameters.
    report::Json document = report::json_document(found);
    document["model"] = {{"kind", own.kind()}};
    report.json = report::json_text(document);
    return report;
  });
}

std::vector<Property> parse(const Scene& scene, const Properties& properties) {
  return run_call(SceneAccess::contents(scene).files, [&] {
    const app::PropertyRequest request = request_for(properties);
    app::require_properties(request);
    const crowdcheck::Scene loaded = load_scene(scene);
    Warnings left_to_check;
    return public_properties(app::load_properties(request, make_model(loaded, left_to_check)->vocabulary()));
  });
}

std::vector<Property> parse(const Model& model, const Properties& properties) {
  return run_call({}, [&] {
    const app::PropertyRequest request = request_for(properties);
    app::require_properties(request);
    return public_properties(app::load_properties(request, ModelAdapter(model).vocabulary()));
  });
}

}  // namespace crowdcheck::v1
