// The command `crowdcheck plan`.
#include <fmt/core.h>

#include "app/planning/plan_stream.h"
#include "base/text/text.h"
#include "cli/command.h"
#include "cli/console.h"
#include "io/files/line_reader.h"
#include "io/stream/view_json.h"
#include "options/job_arguments.h"

namespace crowdcheck::cli {
namespace {

// Prints one line for each line of standard input, until that ends. A bad line is answered with its error.
void answer_lines(app::PlanStream& stream) {
  io::LineReader input(io::kMaxViewBytes);
  for (uint64_t number = 1; const std::optional<io::LineReader::InputLine> line = input.next(); ++number) {
    if (!line->too_long && trim(line->text).empty()) continue;
    std::string answer;
    try {
      if (line->too_long) throw Error(fmt::format("it is longer than {} MiB", io::kMaxViewBytes >> 20U));
      answer = report::stream_answer_line(
          stream.advise([&](std::span<const Zone> zones) { return io::read_view(line->text, zones); }));
    } catch (const Error& error) {
      answer = report::stream_error_line(fmt::format("line {}: {}", number, error.what()));
    }
    print(answer);
  }
}

class PlanCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"plan",
            "Advise a person and their group on their next move",
            {"examples/hall.yaml examples/hall.bltl --user edith", "obsmat.txt --at 647 --user 228 --goal 12,6",
             "examples/hall.yaml --stream --speed 0.8 --deadline 20"}};
  }

  void declare(options::OptionTable& table) override { arguments_.declare(table); }

  ExitCode run(const Invocation& call) override {
    arguments_.complete(call.table, call.program);
    if (arguments_.stream) {
      app::PlanStream stream(arguments_.request, call.context);
      answer_lines(stream);
      return ExitCode::kDone;
    }
    const app::JobResult<report::PlanReport> result = app::plan(arguments_.request, call.context);
    print_report(result.report, arguments_.json);
    result.rethrow_failure();
    return result.report.advice.no_route ? ExitCode::kUndecided : ExitCode::kDone;
  }

 private:
  options::PlanArguments arguments_;
};

}  // namespace

std::unique_ptr<Command> make_plan_command() { return std::make_unique<PlanCommand>(); }

}  // namespace crowdcheck::cli
