// crowdcheck monitor: whether formulas hold on a recording, and by how much.
#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <variant>

#include "base/clock.h"
#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/monitoring.h"
#include "cli/reporting.h"
#include "io/files.h"
#include "io/group_file.h"
#include "io/map_file.h"
#include "io/object_file.h"
#include "models/recording.h"
#include "models/sensing/recorded_objects.h"

namespace crowdcheck::cli {
namespace {

// From the last row at or before `at`.
Signals signals_from(Signals signals, double at, const std::string& file) {
  std::vector<double>& times = signals.times;
  const double reached = at + kStepTolerance * signals.interval;
  if (reached < times.front() || (at > times.back() && reached >= times.back() + signals.interval)) {
    throw Error(
        fmt::format("{} has no sample at {} s; it runs from {} s to {} s", file, at, times.front(), times.back()));
  }
  const auto earlier = std::ranges::upper_bound(times, reached) - times.begin() - 1;
  times.erase(times.begin(), times.begin() + earlier);
  for (std::vector<double>& column : signals.columns) column.erase(column.begin(), column.begin() + earlier);
  return signals;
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
    reporting_.declare(table);
    table.begin_section("Scene");
    table.add({"RECORDING", "", "Tracks, detections or a table of signals; - for standard input"}, path_);
    table.add({"--at", "SECONDS", "Evaluate from the last sample at or before this time (the first)"}, at_);
    table.add({"--scene", "FILE", "Supplies zones, walls, groups, radii and the duration"}, scene_path_);
    table.add({"--set", "KEY=VALUE", "Override a key of that scene; may be repeated"}, overrides_);
    table.add({"--map", "FILE", "Add the walls of a map"}, map_);
    table.add({"--groups", "FILE", "Who walks with whom in the tracks, or 'none' (inferred)"}, groups_);
    table.add({"--objects", "FILE", "Bags and the like, with their owners, in place of the scene's"}, objects_);
    table.add({"--radius", "METRES", "Of the people in the tracks (0.2)"}, radius_);
    declare_track_options(table, track_options_);
    properties_.declare(table);
  }

  ExitCode run(const std::string& program, const OptionTable& table) override {
    common_.apply();
    require_no_properties_at(path_, "recording");
    io::check_radius_option(radius_);
    properties_.require_some();
    io::MonitorReport report;
    report.version = CROWDCHECK_VERSION;
    io::Surroundings surroundings = load_surroundings(report.warnings);
    if (!objects_.empty()) surroundings.scene.objects = io::read_object_table(io::read_source(objects_));
    io::Recorded recorded = io::read_recording(io::read_source(path_), track_options_, report.warnings);
    auto* tracks = std::get_if<Tracks>(&recorded);
    const Scene& scene = surroundings.scene;
    const RecordingOptions options =
        tracks != nullptr ? settle(*tracks, surroundings, report.warnings) : RecordingOptions();
    if (tracks != nullptr) {
      std::ranges::move(sensing::doubts_about(scene.objects, *tracks, options.first_frame),
                        std::back_inserter(report.warnings));
    }
    const auto open = [&](io::Recorded from) {
      if (tracks == nullptr) return record(std::get<Signals>(std::move(from)));
      return make_recording(std::get<Tracks>(std::move(from)), scene, options);
    };
    // A page goes through the recording again.
    const std::unique_ptr<Recording> recording =
        open(reporting_.is_asked_for() ? recorded : std::exchange(recorded, Tracks()));
    const std::vector<logic::Property> properties =
        with_comparisons_apart(parse_properties(*recording, tracks != nullptr));
    reporting_.prepare(program, "monitor", table);
    const size_t states = evaluate_on(*recording, properties, scene, report);

    print_warnings(report.warnings);
    for (const io::MonitorResult& result : report.results) print_warnings(result.warnings, result.name);
    const auto page = [&](const io::PageHead& head) {
      const Tracks seen = tracks != nullptr ? completed_tracks(*tracks, scene, options) : Tracks();
      return io::monitor_page(head, report,
                              {[&] { return open(recorded); }, properties, states, scene,
                               tracks != nullptr ? &seen : nullptr, options.first_frame});
    };
    reporting_.deliver(page, [&] { print(common_.json ? io::to_json(report) : io::to_text(report, wants_colour())); });
    return monitor_exit_code(report.results);
  }

 private:
  io::Surroundings load_surroundings(Warnings& warnings) const {
    if (!scene_path_.empty()) {
      io::SceneOptions options;
      options.overrides = overrides_;
      options.map = map_;
      return io::load_surroundings(scene_path_, options, warnings);
    }
    if (!overrides_.empty()) throw Error("--set changes a scene, so it needs --scene FILE");
    io::Surroundings surroundings;
    if (!map_.empty()) {
      io::Map map = io::read_map(io::read_source(map_));
      surroundings.scene.walls = std::move(map.walls);
      surroundings.scene.obstacles = std::move(map.obstacles);
    }
    return surroundings;
  }

  [[nodiscard]] std::unique_ptr<Recording> record(Signals signals) const {
    if (!groups_.empty() || !map_.empty() || !objects_.empty() || radius_) {
      throw Error(
          fmt::format("{} has no id column and one row a time, so it holds signals; --groups, --map, --objects and "
                      "--radius are for people. If the rows are detections, add --columns time,x,y",
                      path_));
    }
    return make_recording(at_ ? signals_from(std::move(signals), *at_, path_) : std::move(signals));
  }

  // Gives the tracks their groups.
  RecordingOptions settle(Tracks& tracks, const io::Surroundings& surroundings, Warnings& warnings) const {
    const std::string& choice = groups_.empty() ? surroundings.groups : groups_;
    RecordingOptions options;
    options.radius = radius_;
    options.without_groups = choice == "none";
    if (at_) options.first_frame = io::frame_at(tracks, at_, path_);
    if (!choice.empty() && choice != "none" && choice != "infer") {
      tracks.groups_known = true;
      // The groups of a scene's own file come with its people.
      if (!groups_.empty()) io::assign_groups(io::read_source(groups_), tracks, warnings);
    }
    return options;
  }

  [[nodiscard]] std::vector<logic::Property> parse_properties(const Recording& recording, bool has_people) const {
    try {
      return properties_.parse(recording.vocabulary());
    } catch (const Error& error) {
      const std::string message = error.what();
      if (!has_people || !scene_path_.empty() || message.find(": unknown name '") == std::string::npos) throw;
      throw Error(message + "\nA recording has no zones; if the name is a scene's, give that scene with --scene FILE");
    }
  }

  CommonArguments common_;
  Reporting reporting_;
  PropertyArguments properties_;
  std::string path_;
  std::string scene_path_;
  std::vector<std::string> overrides_;
  std::string map_;
  std::string groups_;
  std::string objects_;
  std::optional<double> at_;
  std::optional<double> radius_;
  io::TrackOptions track_options_;
};

}  // namespace

std::unique_ptr<Command> make_monitor_command() { return std::make_unique<MonitorCommand>(); }

}  // namespace crowdcheck::cli
