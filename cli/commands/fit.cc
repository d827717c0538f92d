// The command `crowdcheck fit`.
#include "app/forecasting/fit.h"
#include "cli/command.h"
#include "cli/console.h"
#include "options/shared_options.h"

namespace crowdcheck::cli {
namespace {

class FitCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"fit",
            "Calibrate a model's parameters to recordings",
            {"monday.csv -o monday.yaml", "obsmat.txt --map map.xml --keys noise.intent,noise.stop -o fitted.yaml"}};
  }

  void declare(options::OptionTable& table) override {
    options::declare_settings(table, request_.settings, json_);
    table.begin_section("Fitting");
    table.add({"-o,--output", "FILE", "Where to write the fitted model, for a scene's model.fitted"}, request_.output);
    options::declare_parameter_search(table, request_.search);
    table.add({"--afresh", "", "Start from round numbers, and not from the scene's parameters"}, request_.afresh);
    options::declare_recordings(table, request_.recordings, request_.protocol);
  }

  ExitCode run(const Invocation& call) override {
    if (json_ && request_.output == "-") throw Error("--json takes standard output, so -o needs a file");
    const report::FitReport report = app::fit(request_, call.context);
    if (request_.output != "-") print_report(report, json_);
    return ExitCode::kDone;
  }

 private:
  app::FitRequest request_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_fit_command() { return std::make_unique<FitCommand>(); }

}  // namespace crowdcheck::cli
