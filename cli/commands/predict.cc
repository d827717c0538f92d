// The command `crowdcheck predict`.
#include "cli/command.h"
#include "cli/console.h"
#include "options/job_arguments.h"

namespace crowdcheck::cli {
namespace {

class PredictCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"predict",
            "Forecast where people will be",
            {"tracks.csv --horizon 4.8 --every 0.4 --modes 20", "examples/corridor.yaml --samples 100 -o futures.csv",
             "examples/hall.yaml --horizon 20 --every 5 --occupancy maps.csv"}};
  }

  void declare(options::OptionTable& table) override { arguments_.declare(table); }

  ExitCode run(const Invocation& call) override {
    arguments_.complete(call.table, call.program);
    const app::JobResult<report::PredictReport> result = app::predict(arguments_.request, call.context);
    if (arguments_.json) print(report::to_json(result.report));
    result.rethrow_failure();
    return ExitCode::kDone;
  }

 private:
  options::PredictArguments arguments_;
};

}  // namespace

std::unique_ptr<Command> make_predict_command() { return std::make_unique<PredictCommand>(); }

}  // namespace crowdcheck::cli
