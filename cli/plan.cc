// crowdcheck plan: which way someone should step now.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "cli/command.h"
#include "cli/console.h"
#include "cli/plan_stream.h"
#include "cli/planning_arguments.h"
#include "cli/reporting.h"
#include "io/planning_report.h"
#include "io/property_files.h"
#include "models/sensing/unfamiliar.h"
#include "planner/planner.h"

namespace crowdcheck::cli {
namespace {

constexpr double kStreamDeadlineMilliseconds = 100;

class PlanCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"plan",
            "Advise a person and their group on their next move",
            {"examples/hall.yaml examples/hall.bltl --user edith", "obsmat.txt --at 647 --user 228 --goal 12,6",
             "examples/hall.yaml --stream --speed 0.8 --deadline 20"}};
  }

  void declare(OptionTable& table) override {
    table.add({"--stream", "", "Answer each line of standard input, a JSON object, with one line"}, stream_);
    table.add({"--warn-unfamiliar", "", "Warn if the observed people move unlike those the detector learned from"},
              warn_unfamiliar_);
    reporting_.declare(table);
    OptionSpec scene = {"SCENE", "", "A scene, or a track file to start from; --stream needs none"};
    scene.optional = true;
    arguments_.declare(table, scene, fmt::format("{} with --stream, or else none", kStreamDeadlineMilliseconds));
  }

  ExitCode run(const std::string& program, const OptionTable& table) override {
    arguments_.common.apply();
    return stream_ ? run_stream() : run_once(program, table);
  }

 private:
  ExitCode run_once(const std::string& program, const OptionTable& table) {
    if (arguments_.path.empty()) throw Error("plan needs a SCENE and --user NAME, or --stream");
    require_no_properties_at(arguments_.path, "scene");
    if (arguments_.user.empty()) throw Error("plan needs --user NAME to know whom to advise, or --stream");
    io::PlanReport report;
    report.options = arguments_.options();
    report.options.rank_all = true;
    auto [scene, from_tracks] = arguments_.load(report.warnings);
    scene.kind = arguments_.forecast_kind(scene, from_tracks);
    if (warn_unfamiliar_) sensing::warn_if_unfamiliar(scene, report.warnings);
    report.provenance = arguments_.common.provenance(scene);
    report.options.response.speed = arguments_.speed_in(scene);
    const planner::Situation situation = planner::situation_of(scene, arguments_.user, arguments_.destination(scene));
    for (const planner::Member& member : situation.party) report.party.push_back(member.id);

    planner::Planner adviser(scene, arguments_.constraints(), report.options);
    reporting_.prepare(program, "plan", table);
    const checker::Stopwatch stopwatch;
    report.advice = adviser.decide(situation);
    report.seconds = stopwatch.seconds();
    std::ranges::copy(report.advice.warnings, std::back_inserter(report.warnings));
    print_warnings(report.warnings);
    reporting_.deliver(
        [&, &place = scene](const io::PageHead& head) { return io::plan_page(head, report, place, situation); },
        [&] { print(arguments_.common.json ? io::to_json(report) : io::to_text(report, wants_colour())); });
    return report.advice.no_route ? ExitCode::kUndecided : ExitCode::kDone;
  }

  ExitCode run_stream() {
    if (reporting_.is_asked_for()) throw Error("--report shows one decision, so it does not go with --stream");
    if (!arguments_.user.empty() || !arguments_.goal.empty()) {
      throw Error("--stream takes the user and the goal from its lines, so it has no use for --user or --goal");
    }
    std::vector<std::string>& files = arguments_.properties.files;
    if (names_properties(arguments_.path) || std::ranges::count(io::library_names(), arguments_.path) > 0) {
      files.insert(files.begin(), std::exchange(arguments_.path, ""));
    }
    if (arguments_.path == "-" || std::ranges::count(files, "-") > 0) {
      throw Error("--stream takes standard input, so the scene and the constraints need files");
    }
    planner::Options options = arguments_.options();
    if (!options.deadline_seconds) options.deadline_seconds = kStreamDeadlineMilliseconds / 1000;
    Warnings warnings;
    Scene place = arguments_.path.empty() ? arguments_.empty_floor(warnings) : arguments_.load(warnings).scene;
    place.kind = arguments_.forecast_kind(place, true);
    print_warnings(warnings);
    answer_stream(place, arguments_.constraints(), options, warn_unfamiliar_);
    return ExitCode::kDone;
  }

  PlanningArguments arguments_;
  Reporting reporting_;
  bool stream_ = false;
  bool warn_unfamiliar_ = false;
};

}  // namespace

std::unique_ptr<Command> make_plan_command() { return std::make_unique<PlanCommand>(); }

}  // namespace crowdcheck::cli
