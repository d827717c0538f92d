// crowdcheck trial: how a party fares that takes the planner's advice, beside two simple rules.
#include "planner/trial.h"

#include <fmt/core.h>

#include "base/text.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/planning_arguments.h"
#include "cli/progress_bar.h"
#include "cli/signals.h"
#include "io/files.h"
#include "io/planning_report.h"
#include "planner/planner.h"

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

  void declare(OptionTable& table) override {
    arguments_.declare(table, {"TRACKS", "", "A recording to replay or, with --user, a scene to simulate"}, "none");
    table.begin_section("Trial");
    table.add({"--walks", "N", fmt::format("How many walks each rule takes ({})", trial_.walks)}, trial_.walks);
    table.add({"--party", "N", "How many walk together through a recording, the user included (1)"}, party_);
    table.add({"--every", "SECONDS", fmt::format("The time between two pieces of advice ({})", trial_.interval)},
              trial_.interval);
    table.add({"--anonymous", "", "The planner is not told the strangers' ids"}, trial_.anonymous);
    table.add({"--noise", "METRES", "The deviation of the positions that it is told (0)"}, trial_.noise);
    table.add({"--misses", "SHARE", "The share of the strangers that each view lacks (0)"}, trial_.misses);
  }

  ExitCode run(const std::string& /*program*/, const OptionTable& /*table*/) override {
    arguments_.common.apply();
    io::TrialReport report;
    report.options = arguments_.options();
    auto [place, episodes] = arguments_.user.empty() ? replay(report) : simulate(report);
    place.kind = arguments_.forecast_kind(place, true);
    report.provenance = arguments_.common.provenance(place);
    const planner::Constraints constraints = arguments_.constraints();
    print_warnings(report.warnings);

    const InterruptFlag interrupt;
    trial_.interrupt = &interrupt.raised();
    trial_.threads = arguments_.common.threads;
    walk_showing_progress(place, episodes, constraints, report);
    print(arguments_.common.json ? io::to_json(report) : io::to_text(report, wants_colour()));
    return interrupt.raised() ? ExitCode::kInterrupted : ExitCode::kDone;
  }

 private:
  struct Course {
    Scene place;
    planner::Episodes episodes;
  };

  Course replay(io::TrialReport& report) const {
    const io::SceneOptions& reading = arguments_.scene_options;
    require_no_properties_at(arguments_.path, "recording");
    const std::string name = lower_case(arguments_.path);
    if (name.ends_with(".yaml") || name.ends_with(".yml") || name.ends_with(".json")) {
      throw Error("a trial in a scene needs --user NAME, to know who walks");
    }
    if (!arguments_.goal.empty() || reading.at || !reading.groups.empty()) {
      throw Error("--goal, --at and --groups need --user; without it, the walks are drawn from the whole recording");
    }
    Scene place = arguments_.empty_floor(report.warnings);
    auto tracks = std::make_shared<const Tracks>(
        io::read_tracks(io::read_source(arguments_.path), reading.tracks, report.warnings));
    planner::Episodes episodes =
        planner::replayed_episodes(std::move(tracks), place, party_.value_or(1), report.options);
    report.party_size = static_cast<size_t>(party_.value_or(1));
    return {std::move(place), std::move(episodes)};
  }

  Course simulate(io::TrialReport& report) const {
    if (party_) throw Error("--party is for a recording; with --user, the party is that person's group");
    Scene scene = arguments_.load(report.warnings).scene;
    const std::optional<planner::Destination> goal = arguments_.destination(scene);
    report.options.response.speed = arguments_.speed_in(scene);
    report.party_size = planner::situation_of(scene, arguments_.user, goal).party.size();
    planner::Episodes episodes =
        planner::simulated_episodes(scene, arguments_.user, goal, report.options, report.warnings);
    return {std::move(scene), std::move(episodes)};
  }

  void walk_showing_progress(const Scene& place, const planner::Episodes& episodes,
                             const planner::Constraints& constraints, io::TrialReport& report) const {
    ProgressBar bar;
    const checker::Stopwatch stopwatch;
    planner::TrialOptions trial = trial_;
    trial.on_progress = [&](uint64_t done) {
      const double fraction = static_cast<double>(done) / static_cast<double>(trial.walks);
      bar.show(fraction, stopwatch.seconds(), fmt::format("{} walks", done));
    };
    report.summary = planner::run_trial(place, episodes, constraints, report.options, trial);
    report.seconds = stopwatch.seconds();
  }

  PlanningArguments arguments_;
  planner::TrialOptions trial_;
  std::optional<int> party_;
};

}  // namespace

std::unique_ptr<Command> make_trial_command() { return std::make_unique<TrialCommand>(); }

}  // namespace crowdcheck::cli
