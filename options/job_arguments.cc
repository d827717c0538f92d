#include "options/job_arguments.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "app/common/validation.h"
#include "app/planning/plan_stream.h"
#include "io/properties/property_files.h"
#include "options/command_text.h"
#include "options/shared_options.h"

namespace crowdcheck::options {

void CheckArguments::declare(OptionTable& table) {
  declare_settings(table, request.settings, json);
  table.add({"--csv", "", "Print the results as CSV instead of text"}, csv);
  table.add({"-o,--output", "FILE", "Also write the results to a CSV file"}, request.csv_file);
  declare_unfamiliarity_warning(table, request.warn_unfamiliar);
  declare_page(table, request.page);
  table.add({"--checkpoint", "FILE", "Save the runs in this file as they come, and resume from those it has"},
            request.checkpoint);
  declare_scene(table, request.scene);
  declare_properties(table, request.properties);
  declare_statistics(table, request.statistics);
  table.begin_section("Sweeps (a value of --set or --const may be a range, FIRST:STEP:LAST)");
  table.add({"--search", "", "Find where in the one range each verdict changes"}, request.search);
  table.begin_section("Comparing two scenes");
  table.add({"--baseline", "SCENE", "Test whether each probability is at least as good as in this scene"},
            request.baseline.path);
  table.add({"--baseline-set", "KEY=VALUE", "Override a key of the baseline alone; may be repeated"},
            request.baseline.overrides);
}

void CheckArguments::complete(const OptionTable& table, const std::string& program) {
  if (request.csv_file == "-") {
    csv = true;
    request.csv_file.clear();
  }
  if (csv && json) throw Error("--json takes standard output, so the CSV needs -o FILE");
  describe_page(request.page, table, program, kCommand);
  request.replay_command = [table, program](const app::SceneRequest& scene) {
    return replay_command(table, program, scene);
  };
}

void ModelCheckArguments::declare(OptionTable& table) {
  declare_settings(table, request.settings, json);
  declare_properties(table, request.properties);
  declare_statistics(table, request.statistics);
}

void SceneArguments::declare(OptionTable& table) {
  declare_settings(table, settings, json);
  declare_scene(table, request);
}

void MonitorArguments::declare(OptionTable& table) {
  declare_settings(table, request.settings, json);
  declare_page(table, request.page);
  table.begin_section("Scene");
  table.add({"RECORDING", "", "Tracks, detections or a table of signals; - for standard input"}, request.recording);
  table.add_time({"--at", "SECONDS", "Evaluate from the last sample at or before this time (the first sample)"},
                 request.at);
  table.add({"--scene", "FILE", "Take zones, walls, groups, radii and the duration from a scene"}, request.scene);
  table.add({"--set", "KEY=VALUE", "Override a key of that scene; may be repeated"}, request.scene_overrides);
  table.add({"--map", "FILE", "Add the walls of a map"}, request.map);
  table.add({"--groups", "FILE", "Read who walks with whom in the tracks, or 'none' (groups are inferred)"},
            request.groups);
  table.add({"--objects", "FILE", "Read bags and the like, with their owners, in place of the scene's"},
            request.objects);
  table.add({"--radius", "METRES", "Body radius of the people in the tracks (0.2)"}, request.radius);
  declare_track_reading(table, request.track_options);
  declare_properties(table, request.properties);
}

void MonitorArguments::complete(const OptionTable& table, const std::string& program) {
  describe_page(request.page, table, program, kCommand);
}

void GroupsArguments::declare(OptionTable& table) {
  declare_settings(table, request.settings, json);
  declare_page(table, request.page);
  table.add({"-o,--output", "FILE", "Also write the groups as a file that --groups takes"}, request.output);
  table.begin_section("Groups");
  table.add({"TRACKS", "", "A file of tracks or detections; - for standard input"}, request.tracks);
  table.add({"--method", "NAME",
             fmt::format("Method of inference, one of {} (the first)", fmt::join(kGroupMethodNames, ", "))},
            request.method);
  table.add_time({"--at", "SECONDS", "Find the groups at this time, from the past alone (over the whole recording)"},
                 request.at);
  table.add({"--truth", "FILE", "Score the answer against this group file"}, request.truth);
  declare_track_reading(table, request.track_options);
}

void GroupsArguments::complete(const OptionTable& table, const std::string& program) {
  if (json && request.output == "-") throw Error("--json takes standard output, so -o needs a file");
  describe_page(request.page, table, program, kCommand);
}

void PredictArguments::declare(OptionTable& table) {
  using Request = app::PredictRequest;
  declare_settings(table, request.settings, json);
  declare_page(table, request.page);
  table.begin_section("Forecast");
  table.add({"--horizon", "SECONDS", fmt::format("How far ahead to predict ({})", Request().horizon_seconds)},
            request.horizon_seconds);
  table.add({"--every", "SECONDS", fmt::format("Time between two predicted positions ({})", Request().every_seconds)},
            request.every_seconds);
  table.add({"--samples", "N", "Write N sampled futures, which are runs 0 to N-1"}, request.samples);
  table.add({"--modes", "N", "Write N representative futures for each person, the likeliest first"}, request.modes);
  table.add(
      {"--runs", "N", fmt::format("Number of runs behind the modes and the occupancy ({})", Request::kDefaultRuns)},
      request.runs);
  table.add({"-o,--output", "FILE", "Where to write the futures (standard output)"}, request.futures_file);
  table.add({"--occupancy", "FILE", "Write how likely each cell of a grid is to hold someone"}, request.occupancy_file);
  table.add({"--cell", "METRES", fmt::format("Side of a cell of that grid ({})", Request::kDefaultCellMetres)},
            request.cell_metres);
  table.add({"--person", "NAME", "Map the occupancy of this person alone (everyone)"}, request.person);
  declare_scene(table, request.scene);
}

void PredictArguments::complete(const OptionTable& table, const std::string& program) {
  if (json && (request.futures_file == "-" || request.occupancy_file == "-")) {
    throw Error("--json takes standard output, so -o and --occupancy need files");
  }
  if (!json && !request.futures_file && (request.samples || request.modes)) request.futures_file = "-";
  describe_page(request.page, table, program, kCommand);
}

void PlanArguments::declare(OptionTable& table) {
  table.add({"--stream", "", "Answer each line of standard input, a JSON object, with one line"}, stream);
  declare_unfamiliarity_warning(table, request.warn_unfamiliar);
  declare_page(table, request.page);
  declare_settings(table, request.planner.settings, json);
  OptionSpec scene = {"SCENE", "", "A scene file, or a track file to start from; --stream needs none"};
  scene.optional = true;
  declare_planner(table, request.planner, scene,
                  fmt::format("{} with --stream, or else none", app::PlanStream::kDefaultDeadlineMilliseconds));
}

void PlanArguments::complete(const OptionTable& table, const std::string& program) {
  describe_page(request.page, table, program, kCommand);
  if (!stream) return;
  // A stream needs no scene, so its first positional argument may be the constraints.
  std::string& scene = request.planner.scene;
  std::vector<std::string>& files = request.planner.constraints.files;
  if (app::is_property_file(scene) || std::ranges::count(io::library_names(), scene) > 0) {
    files.insert(files.begin(), std::exchange(scene, ""));
  }
  if (scene == "-" || std::ranges::count(files, "-") > 0) {
    throw Error("--stream takes standard input, so the scene and the constraints need files");
  }
}

}  // namespace crowdcheck::options
