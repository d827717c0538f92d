// crowdcheck monitor: whether formulas hold on a recording, and by how much.
#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <variant>

#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "io/files.h"
#include "io/group_file.h"
#include "io/map_file.h"
#include "logic/trace.h"
#include "models/recording.h"

namespace crowdcheck::cli {
namespace {

std::vector<io::MonitorResult> evaluate_on(Recording& recording, std::span<const logic::Property> properties,
                                           const Scene& scene) {
  logic::Trace::Options options;
  options.interval = recording.interval() > 0 ? recording.interval() : scene.step;
  options.duration = scene.duration;
  std::vector<logic::Trace> traces;
  for (const logic::Property& property : properties) traces.emplace_back(property.formula, options);

  const std::span<const double> times = recording.times();
  for (size_t index = 0; index < times.size(); ++index) {
    const auto needs_it = [&](const logic::Trace& trace) { return trace.needs(times[index]); };
    if (std::ranges::none_of(traces, needs_it)) break;
    logic::State& state = recording.state(index);
    for (logic::Trace& trace : traces) {
      if (needs_it(trace)) trace.append(state, times[index]);
    }
  }

  std::vector<io::MonitorResult> results;
  for (size_t p = 0; p < properties.size(); ++p) {
    results.push_back({properties[p].name, properties[p].query, traces[p].evaluate(), {}});
    if (results.back().evaluation.touched_undefined) {
      results.back().warnings.emplace_back("a comparison had an undefined side and counted as false");
    }
  }
  return results;
}

ExitCode exit_code_of(std::span<const io::MonitorResult> results) {
  const auto any = [&](std::optional<bool> value) {
    return std::ranges::any_of(results, [&](const auto& result) { return result.evaluation.value == value; });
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

  void declare(OptionTable& table) override {
    common_.declare(table);
    table.begin_section("Scene");
    table.add({"RECORDING", "", "A track file or a table of signals; - for standard input"}, path_);
    table.add({"--scene", "FILE", "Supplies zones, walls, groups, radii and the duration"}, scene_path_);
    table.add({"--set", "KEY=VALUE", "Override a key of that scene; may be repeated"}, overrides_);
    table.add({"--map", "FILE", "Add the walls of a map"}, map_);
    table.add({"--groups", "FILE", "Who walks with whom in the tracks, or 'none'"}, groups_);
    declare_track_options(table, track_options_);
    properties_.declare(table);
  }

  ExitCode run(const std::string& /*program*/, const OptionTable& /*table*/) override {
    common_.apply();
    properties_.require_some();
    io::MonitorReport report;
    report.version = CROWDCHECK_VERSION;
    const Scene scene = load_surroundings(report.warnings);
    const std::unique_ptr<Recording> recording = load_recording(scene, report.warnings);
    report.results = evaluate_on(*recording, properties_.parse(recording->vocabulary()), scene);

    print_warnings(report.warnings);
    for (const io::MonitorResult& result : report.results) print_warnings(result.warnings, result.name);
    print(common_.json ? io::to_json(report) : io::to_text(report, wants_colour()));
    return exit_code_of(report.results);
  }

 private:
  Scene load_surroundings(Warnings& warnings) const {
    if (!scene_path_.empty()) {
      io::SceneOptions options;
      options.overrides = overrides_;
      options.map = map_;
      return io::load_scene(scene_path_, options, warnings);
    }
    if (!overrides_.empty()) throw Error("--set changes a scene, so it needs --scene FILE");
    Scene scene;
    if (!map_.empty()) {
      io::Map map = io::read_map(io::read_source(map_));
      scene.walls = std::move(map.walls);
      scene.obstacles = std::move(map.obstacles);
    }
    return scene;
  }

  std::unique_ptr<Recording> load_recording(const Scene& scene, Warnings& warnings) const {
    io::Recorded recorded = io::read_recording(io::read_source(path_), track_options_, warnings);
    if (auto* signals = std::get_if<Signals>(&recorded)) {
      if (groups_.empty() && map_.empty()) return make_recording(std::move(*signals));
      throw Error(fmt::format("{} has no id column, so it holds signals; --groups and --map are for people", path_));
    }
    auto& tracks = std::get<Tracks>(recorded);
    if (!groups_.empty() && groups_ != "none" && groups_ != "infer") {
      io::assign_groups(io::read_source(groups_), tracks, warnings);
    }
    return make_recording(std::move(tracks), scene);
  }

  CommonArguments common_;
  PropertyArguments properties_;
  std::string path_;
  std::string scene_path_;
  std::vector<std::string> overrides_;
  std::string map_;
  std::string groups_;
  io::TrackOptions track_options_;
};

}  // namespace

std::unique_ptr<Command> make_monitor_command() { return std::make_unique<MonitorCommand>(); }

}  // namespace crowdcheck::cli
