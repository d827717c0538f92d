// The command `crowdcheck evaluate`.
#include <fmt/core.h>

#include "app/forecasting/evaluate.h"
#include "cli/command.h"
#include "cli/console.h"
#include "options/command_text.h"
#include "options/shared_options.h"

namespace crowdcheck::cli {
namespace {

class EvaluateCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"evaluate",
            "Score a model's forecasts on recordings",
            {"obsmat.txt --map map.xml", "tuesday.csv --set model.fitted=monday.yaml --moments 200",
             "eth.txt hotel.txt students001.txt+students003.txt --interval 0.4 --leave-one-out"}};
  }

  void declare(options::OptionTable& table) override {
    options::declare_settings(table, request_.settings, json_);
    options::declare_page(table, request_.page);
    table.begin_section("Scoring");
    table.add({"--runs", "N", fmt::format("Number of runs for each forecast ({})", request_.runs)}, request_.runs);
    table.add({"--moments", "N", "Score forecasts from at most this many times of each scene, evenly spread (all)"},
              request_.max_windows);
    table.add({"--leave-one-out", "", "Score each scene with a model that is fitted afresh to the others"},
              request_.leave_one_out);
    table.add({"--also-fit", "FILE", "A recording for those fits that is not scored; may be repeated"},
              request_.also_fit);
    options::declare_parameter_search(table, request_.search);
    options::declare_recordings(table, request_.recordings, request_.protocol);
  }

  ExitCode run(const Invocation& call) override {
    options::describe_page(request_.page, call.table, call.program, "evaluate");
    const app::JobResult<report::EvaluateReport> result = app::evaluate(request_, call.context);
    print_report(result.report, json_);
    result.rethrow_failure();
    return result.report.interrupted ? ExitCode::kInterrupted : ExitCode::kDone;
  }

 private:
  app::EvaluateRequest request_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_evaluate_command() { return std::make_unique<EvaluateCommand>(); }

}  // namespace crowdcheck::cli
