// The command `crowdcheck trial`.
#include <fmt/core.h>

#include "app/planning/trial.h"
#include "cli/command.h"
#include "cli/console.h"
#include "options/shared_options.h"

namespace crowdcheck::cli {
namespace {

class TrialCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"trial",
            "Walk a party through a crowd on the planner's advice",
            {"examples/hall.yaml examples/hall.bltl --user edith --walks 20", "obsmat.txt --map map.xml --party 2",
             "obsmat.txt --anonymous --noise 0.03 --misses 0.05"}};
  }

  void declare(options::OptionTable& table) override {
    planner::TrialOptions& trial = request_.trial;
    options::declare_settings(table, request_.planner.settings, json_);
    options::declare_planner(table, request_.planner,
                             {"TRACKS", "", "A recording to replay or, with --user, a scene to simulate"}, "none");
    table.begin_section("Trial");
    table.add({"--walks", "N", fmt::format("Number of walks under each rule ({})", trial.walks)}, trial.walks);
    table.add({"--party", "N", "Number of people who walk together through a recording, the user included (1)"},
              request_.party_size);
    table.add(
        {"--every", "SECONDS", fmt::format("Time between two pieces of advice ({})", trial.view_interval_seconds)},
        trial.view_interval_seconds);
    table.add({"--anonymous", "", "Do not tell the planner the strangers' ids"}, trial.anonymous);
    table.add({"--noise", "METRES", "Standard deviation of the positions that the planner is told (0)"},
              trial.noise_metres);
    table.add({"--misses", "SHARE", "Share of the strangers that each view lacks (0)"}, trial.miss_fraction);
  }

  ExitCode run(const Invocation& call) override {
    const app::TrialResult result = app::trial(request_, call.context);
    print_report(result.report, json_);
    return result.interrupted ? ExitCode::kInterrupted : ExitCode::kDone;
  }

 private:
  app::TrialRequest request_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_trial_command() { return std::make_unique<TrialCommand>(); }

}  // namespace crowdcheck::cli
