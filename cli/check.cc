// crowdcheck check: how likely the properties are in a scene.
#include "checker/check.h"

#include <fmt/format.h>

#include <algorithm>

#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/progress_bar.h"
#include "cli/signals.h"
#include "models/crowd_model.h"

namespace crowdcheck::cli {
namespace {

// Each is the default for the queries that it suits, so naming one changes nothing.
void require_known_method(const std::string& method) {
  const std::vector<std::string> known = {"okamoto", "sprt"};
  if (method.empty() || std::ranges::count(known, method) > 0) return;
  throw Error(
      fmt::format("--method must be {}, not '{}'{}", fmt::join(known, " or "), method, did_you_mean(method, known)));
}

ExitCode exit_code_of(const checker::Summary& summary) {
  const auto any = [&](checker::Verdict verdict) {
    return std::ranges::any_of(summary.results, [&](const auto& one) { return one.conclusion.verdict == verdict; });
  };
  if (any(checker::Verdict::kFails)) return ExitCode::kFails;
  const bool open = summary.stopped != checker::StopReason::kFinished || any(checker::Verdict::kUndecided);
  return open ? ExitCode::kUndecided : ExitCode::kDone;
}

checker::Summary check_showing_progress(const Model& model, std::span<const logic::Property> properties,
                                        checker::Options options) {
  ProgressBar bar;
  if (bar.is_enabled()) {
    options.on_progress = [&bar](const checker::Progress& progress) {
      bar.show(progress.fraction, progress.seconds, fmt::format("{} runs", progress.runs));
    };
  }
  return checker::check(model, properties, options);
}

class CheckCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"check",
            "Estimate or test how likely properties are in a scene",
            {"examples/corridor.yaml examples/corridor.bltl",
             "examples/corridor.yaml -p 'P=? [ G<=10 spread(family) < 2 ]' --epsilon 0.03",
             "obsmat.txt --at 647 --map map.xml -p 'P>=0.9 [ G<=4 forall p in everyone: gap(p) > 0 ]'"}};
  }

  void declare(OptionTable& table) override {
    common_.declare(table);
    scene_.declare(table);
    properties_.declare(table);
    checker::Accuracy& accuracy = options_.accuracy;
    table.begin_section("Statistics");
    table.add({"--epsilon", "E", "The most by which an estimate may be off (0.01)"}, accuracy.epsilon);
    table.add({"--alpha", "A", "The risk that an interval misses, or of a wrong 'fails' (0.05)"}, accuracy.alpha);
    table.add({"--beta", "B", "The risk of a wrong 'holds' (0.05)"}, accuracy.beta);
    table.add({"--indifference", "D", "Either verdict will do this near a threshold (at most 0.01)"},
              accuracy.indifference);
    table.add({"--method", "NAME", "okamoto for estimates, sprt for thresholds"}, method_);
    table.add({"--runs", "N", "Take exactly this many runs"}, accuracy.runs);
    table.add({"--time-limit", "SECONDS", "Stop sampling then, and report what is known"}, options_.time_limit_seconds);
  }

  ExitCode run(const std::string& program, const OptionTable& table) override {
    common_.apply();
    options_.seed = common_.seed;
    options_.threads = common_.threads;
    checker::validate(options_);
    require_known_method(method_);
    require_no_properties_at(scene_.path, "scene");
    properties_.require_some();

    io::CheckReport report;
    const Scene scene = scene_.load(report.warnings);
    const std::unique_ptr<CrowdModel> model = make_model(scene, report.warnings);
    const std::vector<logic::Property> properties = properties_.parse(model->vocabulary());
    print_warnings(report.warnings);

    const InterruptFlag interrupt;
    options_.interrupt = &interrupt.raised();
    report.summary = check_showing_progress(*model, properties, options_);
    report.provenance = common_.provenance(scene);
    report.accuracy = options_.accuracy;
    report.replay_command = [&](uint64_t run, double seconds) {
      return fmt::format("{0} simulate{1} --run {2} --duration {3} -o run{2}.csv", shell_quoted(program),
                         table.arguments_that_shape_runs(), run, std::min(seconds, kTimeRange.most));
    };
    for (const checker::Result& result : report.summary.results) print_warnings(result.warnings, result.name);
    print(common_.json ? io::to_json(report) : io::to_text(report, wants_colour()));
    return interrupt.raised() ? ExitCode::kInterrupted : exit_code_of(report.summary);
  }

 private:
  CommonArguments common_;
  SceneArguments scene_;
  PropertyArguments properties_;
  checker::Options options_;
  std::string method_;
};

}  // namespace

std::unique_ptr<Command> make_check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace crowdcheck::cli
