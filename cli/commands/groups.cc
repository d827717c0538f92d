// The command `crowdcheck groups`.
#include "cli/command.h"
#include "cli/console.h"
#include "options/job_arguments.h"

namespace crowdcheck::cli {
namespace {

class GroupsCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"groups",
            "Find who walks with whom in a recording",
            {"tracks.csv -o groups.txt", "obsmat.txt --at 647", "obsmat.txt --method kmeans --truth groups.txt"}};
  }

  void declare(options::OptionTable& table) override { arguments_.declare(table); }

  ExitCode run(const Invocation& call) override {
    arguments_.complete(call.table, call.program);
    const app::JobResult<report::GroupsReport> result = app::groups(arguments_.request, call.context);
    if (arguments_.request.output != "-") print_report(result.report, arguments_.json);
    result.rethrow_failure();
    return ExitCode::kDone;
  }

 private:
  options::GroupsArguments arguments_;
};

}  // namespace

std::unique_ptr<Command> make_groups_command() { return std::make_unique<GroupsCommand>(); }

}  // namespace crowdcheck::cli
