// The command `crowdcheck monitor`.
#include <algorithm>

#include "cli/command.h"
#include "cli/console.h"
#include "options/job_arguments.h"

namespace crowdcheck::cli {
namespace {

ExitCode exit_code_of(const report::MonitorReport& report) {
  const auto any = [&](std::optional<bool> value) {
    return std::ranges::any_of(
        report.results, [&](const auto& result) { return !result.is_measure && result.evaluation.value == value; });
  };
  if (any(false)) return ExitCode::kFails;
  return any(std::nullopt) ? ExitCode::kUndecided : ExitCode::kDone;
}

class MonitorCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"monitor",
            "Evaluate formulas on a recording or a table of signals",
            {"run.csv examples/corridor.bltl --scene examples/corridor.yaml",
             "signals.csv -p 'G<=60 (alarm = 1 => F<=5 door = 1)'"}};
  }

  void declare(options::OptionTable& table) override { arguments_.declare(table); }

  ExitCode run(const Invocation& call) override {
    arguments_.complete(call.table, call.program);
    const app::JobResult<report::MonitorReport> result = app::monitor(arguments_.request, call.context);
    print_report(result.report, arguments_.json);
    result.rethrow_failure();
    return exit_code_of(result.report);
  }

 private:
  options::MonitorArguments arguments_;
};

}  // namespace

std::unique_ptr<Command> make_monitor_command() { return std::make_unique<MonitorCommand>(); }

}  // namespace crowdcheck::cli
