// The command `crowdcheck check`.
#include <algorithm>

#include "cli/command.h"
#include "cli/console.h"
#include "cli/program.h"
#include "options/job_arguments.h"

namespace crowdcheck::cli {
namespace {

// A search is bound to see failures on its way, so only its outcome counts.
ExitCode exit_code_of(const report::SweepReport& report) {
  const auto any = [&](checker::Verdict verdict, report::SearchOutcome outcome) {
    if (!report.searches.empty())
      return std::ranges::count(report.searches, outcome, &report::SearchResult::outcome) > 0;
    return std::ranges::any_of(report.rows, [&](const report::SweepRow& row) {
      return std::ranges::any_of(row.check.summary.results,
                                 [&](const checker::PropertyResult& one) { return one.conclusion.verdict == verdict; });
    });
  };
  if (any(checker::Verdict::kFails, report::SearchOutcome::kFailsAtBothEnds)) return ExitCode::kFails;
  const bool open = report.stopped() != checker::StopReason::kFinished ||
                    any(checker::Verdict::kUndecided, report::SearchOutcome::kUndecided);
  return open ? ExitCode::kUndecided : ExitCode::kDone;
}

class CheckCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"check",
            "Estimate or test how likely properties are in a scene",
            {"examples/corridor.yaml examples/corridor.bltl",
             "examples/corridor.yaml -p 'P=? [ G<=10 spread(family) < 2 ]' --epsilon 0.03",
             "obsmat.txt --at 647 --map map.xml -p 'P>=0.9 [ G<=4 forall p in everyone: gap(p) > 0 ]'",
             "examples/bottleneck.yaml -p 'P>=0.9 [ F<=25 size(room) = 0 ]' --set numbers.door=0.8:0.05:2 --search"}};
  }

  void declare(options::OptionTable& table) override { arguments_.declare(table); }

  ExitCode run(const Invocation& call) override {
    arguments_.complete(call.table, call.program);
    app::CheckRequest& request = arguments_.request;
    request.cluster = cluster_membership().cluster;
    if (!request.settings.threads) request.settings.threads = cluster_membership().threads;
    const app::CheckResult result = app::check(request, call.context);
    result.is_sweep() ? show(result.report) : show(result.single());
    result.rethrow_failure();
    return result.interrupted ? ExitCode::kInterrupted : exit_code_of(result.report);
  }

 private:
  template <typename Report>
  void show(const Report& report) const {
    arguments_.csv ? print(report::to_csv(report)) : print_report(report, arguments_.json);
  }

  options::CheckArguments arguments_;
};

}  // namespace

std::unique_ptr<Command> make_check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace crowdcheck::cli
