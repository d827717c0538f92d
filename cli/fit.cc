// crowdcheck fit: a model's parameters, calibrated to recordings.
#include <fmt/format.h>

#include "checker/watch.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/progress_bar.h"
#include "cli/site_arguments.h"
#include "io/fitted_file.h"
#include "io/report/forecasting/fit_report.h"

namespace crowdcheck::cli {
namespace {

class FitCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"fit",
            "Calibrate a model's parameters to recordings",
            {"monday.csv -o monday.yaml", "obsmat.txt --map map.xml --keys noise.intent,noise.stop -o fitted.yaml"}};
  }

  void declare(OptionTable& table) override {
    common_.declare(table);
    table.begin_section("Fitting");
    table.add({"-o,--output", "FILE", "Where to write the fit, for a scene's model.fitted"}, output_);
    fit_.declare(table);
    table.add({"--afresh", "", "Start from round numbers, and not from the scene's parameters"}, afresh_);
    sites_.declare(table);
  }

  ExitCode run(const std::string& /*program*/, const OptionTable& /*table*/) override {
    common_.apply();
    if (output_.empty()) throw Error("say where the fit goes, with -o FILE");
    if (common_.json && output_ == "-") throw Error("--json takes standard output, so -o needs a file");
    const FitOptions options = fit_.options(common_, sites_.protocol);
    io::FitReport report;
    const std::vector<io::LoadedSite> sites = sites_.load({}, report.warnings);
    require_fittable("fit", sites.front().site.place);
    print_warnings(report.warnings);
    // The file is opened first, so a bad path costs no work.
    write_output(output_, [&](const WritePiece& write) {
      fit(sites, options, write, report);
      write(io::fitted_file_text({report.provenance.version, report.provenance.model_kind, report.fitted,
                                  report.recordings, report.windows, common_.seed, report.steps,
                                  sites.front().fitted_to}));
    });
    if (!report.fitted.idle_keys.empty()) {
      report.warnings.push_back(
          fmt::format("not fitted, since changing them made no difference to this model on these recordings: {}",
                      fmt::join(report.fitted.idle_keys, ", ")));
      print_warnings({report.warnings.back()});
    }
    if (output_ != "-") print(common_.json ? io::to_json(report) : io::to_text(report, wants_colour()));
    return ExitCode::kDone;
  }

 private:
  void fit(std::span<const io::LoadedSite> loaded, FitOptions options, const WritePiece& write,
           io::FitReport& report) const {
    std::vector<const RecordedSite*> sites;
    for (const io::LoadedSite& one : loaded) {
      sites.push_back(&one.site);
      report.recordings.insert(report.recordings.end(), one.paths.begin(), one.paths.end());
      for (const Moment& moment : one.site.moments) report.windows += moment.truths.size();
    }
    ProgressBar bar;
    const checker::Stopwatch stopwatch;
    options.on_progress = [&](double fraction) {
      write({});  // Throws after Ctrl-C.
      bar.show(fraction, stopwatch.seconds(), fmt::format("of {} steps", options.steps));
    };
    const Scene& place = sites.front()->place;
    report.start = afresh_ ? unfitted_start(place) : place.parameters;
    report.fitted = fit_parameters(sites, report.start, options);
    report.provenance = common_.provenance(place);
    report.provenance.parameters = report.fitted.parameters;
    report.protocol = sites_.protocol;
    report.steps = options.steps;
    report.file = output_;
    report.seconds = stopwatch.seconds();
  }

  CommonArguments common_;
  SiteArguments sites_;
  FitArguments fit_;
  std::string output_;
  bool afresh_ = false;
};

}  // namespace

std::unique_ptr<Command> make_fit_command() { return std::make_unique<FitCommand>(); }

}  // namespace crowdcheck::cli
