#include "crowdcheck/check.h"

#include <utility>

#include "api/call.h"
#include "api/documents.h"
#include "api/own_model.h"
#include "checker/check.h"
#include "cli/arguments.h"
#include "cli/console.h"
#include "cli/load.h"
#include "cli/signals.h"
#include "cli/statistics_arguments.h"
#include "io/files.h"
#include "io/property_files.h"

namespace crowdcheck::v1 {
namespace {

// `check` without all that needs a scene: sweeps, baselines, checkpoints and reports.
class OwnModelCheck final : public cli::Command {
 public:
  explicit OwnModelCheck(const v1::Model& model) : model_(model) {}

  [[nodiscard]] cli::CommandHelp help() const override { return {"check", "Check a model", {}}; }

  void declare(cli::OptionTable& table) override {
    common_.declare(table);
    properties_.declare(table);
    statistics_.declare(table);
  }

  cli::ExitCode run(const std::string& /*program*/, const cli::OptionTable& /*table*/) override {
    common_.apply();
    checker::Options options = statistics_.options();
    options.seed = common_.seed;
    options.threads = common_.threads;
    const cli::InterruptFlag interrupt;
    options.interrupt = &interrupt.raised();
    const std::vector<logic::Property> properties = parse_all();

    io::CheckReport report;
    if (statistics_.joint()) {
      report.joint = {options.accuracy.alpha, options.accuracy.beta, properties.size()};
      options.accuracy.alpha /= static_cast<double>(properties.size());
      options.accuracy.beta /= static_cast<double>(properties.size());
    }
    report.scene.provenance = common_.provenance({});
    report.accuracy = options.accuracy;
    report.warnings = statistics_.unused_by(properties);
    report.summary = checker::check(model_, properties, options);
    cli::print_warnings(report.warnings);
    for (const checker::Result& result : report.summary.results) cli::print_warnings(result.warnings, result.name);
    cli::print(with_model_kind(io::to_json(report), model_.kind()));
    return cli::ExitCode::kDone;
  }

 private:
  [[nodiscard]] std::vector<logic::Property> parse_all() const {
    properties_.require_some();
    logic::ParseOptions options = properties_.parse_options();
    if (!statistics_.score().empty()) options.score = io::make_source("--score", statistics_.score());
    return properties_.parse(io::property_sources(properties_.files, properties_.queries), model_.vocabulary(),
                             options);
  }

  OwnModel model_;
  cli::CommonArguments common_;
  cli::PropertyArguments properties_;
  cli::StatisticsArguments statistics_;
};

CheckReport finish_check(Call& call, const Properties& properties, const CheckOptions& options,
                         std::unique_ptr<cli::Command> command = nullptr) {
  call.add(properties);
  call.add("--seed", options.seed);
  call.add("--threads", options.threads);
  call.add("--epsilon", options.epsilon);
  call.add("--alpha", options.alpha);
  call.add("--beta", options.beta);
  call.add("--runs", options.runs);
  if (!options.method.empty()) call.add("--method", options.method);
  call.add("--time-limit", options.time_limit);
  call.add(options.more);
  call.host.interrupt = options.interrupt;
  call.run(std::move(command));
  CheckReport report = check_report_from(std::move(call.host.output));
  report.warnings = std::move(call.host.warnings);
  return report;
}

std::vector<Property> listed(std::span<const logic::Property> properties) {
  std::vector<Property> list;
  for (const logic::Property& property : properties) list.push_back({property.name, property.query});
  return list;
}

}  // namespace

CheckReport check(const Scene& scene, const Properties& properties, const CheckOptions& options) {
  Call call("check");
  call.add(scene);
  return finish_check(call, properties, options);
}

CheckReport check(const Model& model, const Properties& properties, const CheckOptions& options) {
  Call call("check");
  return finish_check(call, properties, options, std::make_unique<OwnModelCheck>(model));
}

std::vector<Property> parse(const Scene& scene, const Properties& properties) {
  Call call("load");
  call.add(scene);
  call.add(properties);
  std::vector<Property> list;
  call.run(cli::make_load_command([&](std::span<const logic::Property> parsed) { list = listed(parsed); }));
  return list;
}

std::vector<Property> parse(const Model& model, const Properties& properties) {
  cli::PropertyArguments given = {{}, properties.texts, {}};
  for (const std::string& file : properties.files) given.files.push_back(path_word(file));
  for (const auto& [name, value] : properties.constants) given.constants.push_back(fmt::format("{}={}", name, value));
  return with_public_errors([&] {
    given.require_some();
    return listed(given.parse(OwnModel(model).vocabulary()));
  });
}

}  // namespace crowdcheck::v1
