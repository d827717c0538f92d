// The command `crowdcheck bench`.
#include "app/checking/bench.h"
#include "cli/command.h"
#include "cli/console.h"
#include "options/shared_options.h"

namespace crowdcheck::cli {
namespace {

class BenchCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"bench",
            "Measure how fast this machine checks a scene",
            {"examples/corridor.yaml examples/corridor.bltl", "--set model.law=moussaid --seconds 2 --json"}};
  }

  void declare(options::OptionTable& table) override {
    options::declare_settings(table, request_.settings, json_,
                              "Measure on 1, 2, 4 ... threads up to this many (one for each core)");
    table.add({"--seconds", "SECONDS", "Measure each row for about this long (0.5)"}, request_.seconds);
    options::declare_scene(table, request_.scene);
    options::declare_properties(table, request_.properties);
    std::string& sets_help = table.find("--instruction-set")->spec.help;
    sets_help.replace(sets_help.rfind('('), sets_help.size(), "(all)");
    options::OptionSpec& scene = table.find("SCENE")->spec;
    scene.optional = true;
    scene.help += " (20 people in counterflow)";
  }

  ExitCode run(const Invocation& call) override {
    const report::BenchReport report = app::bench(request_, call.context);
    print_report(report, json_);
    return report.interrupted ? ExitCode::kInterrupted : ExitCode::kDone;
  }

 private:
  app::BenchRequest request_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_bench_command() { return std::make_unique<BenchCommand>(); }

}  // namespace crowdcheck::cli
