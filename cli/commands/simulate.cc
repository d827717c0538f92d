// The command `crowdcheck simulate`.
#include "app/scenes/simulate.h"
#include "cli/command.h"
#include "cli/console.h"
#include "options/shared_options.h"

namespace crowdcheck::cli {
namespace {

class SimulateCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"simulate",
            "Write one run of a scene as CSV, JuPedSim SQLite or PeTrack text",
            {"examples/corridor.yaml --duration 20 --run 17 -o run.csv",
             "examples/corridor.yaml --duration 5 --set model.noise=none"}};
  }

  void declare(options::OptionTable& table) override {
    options::declare_settings(table, request_.settings, json_);
    options::declare_run_selection(table, request_.run);
    table.add({"-o,--output", "FILE", "Where to write the run (standard output)"}, request_.output);
    table.add({"--format", "NAME", "Format of the output: csv, jupedsim or petrack (jupedsim for *.sqlite, else csv)"},
              request_.format);
    options::declare_scene(table, request_.scene);
  }

  ExitCode run(const Invocation& call) override {
    if (json_ && request_.output == "-") throw Error("--json takes standard output, so the run needs -o FILE");
    const report::SimulateReport report = app::simulate(request_, call.context);
    if (json_) print(report::to_json(report));
    return ExitCode::kDone;
  }

 private:
  app::SimulateRequest request_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_simulate_command() { return std::make_unique<SimulateCommand>(); }

}  // namespace crowdcheck::cli
