#include "options/shared_options.h"

#include <fmt/format.h>

#include "base/instruction_set.h"

namespace crowdcheck::options {
namespace {

constexpr bool kShapesRuns = true;

constexpr const char* kSetHelp = "Override a key of the scene; may be repeated";
constexpr const char* kModelHelp = "Use this kind of model; short for --set model.kind=KIND";
constexpr const char* kStartHelp = "Start from this time of the tracks (their last time)";
constexpr const char* kMapHelp = "Add the walls of a map";
constexpr const char* kDestinationsHelp = "Read the places where the people in the tracks may be going";
constexpr const char* kGroupsHelp = "Read who walks with whom in the tracks, or 'none' (groups are inferred)";
constexpr const char* kRadiusHelp = "Body radius of the people in the tracks (0.2)";

template <typename Value>
std::string with_default(std::string_view help, Value value) {
  return fmt::format("{} ({})", help, std::move(value));
}

void declare_user(OptionTable& table, app::PlannerRequest& planner) {
  planner::UserResponse& response = planner.options.response;
  table.begin_section("The user");
  table.add({"--speed", "M/S", with_default("The user's top speed, unless the scene gives one", response.max_speed)},
            planner.speed);
  table.add({"--radius", "METRES", with_default("The user's body radius, unless the scene gives one", response.radius)},
            planner.radius);
  table.add({"--lag", "SECONDS", with_default("Time constant of the user's change of velocity", response.lag_seconds)},
            response.lag_seconds);
  table.add(
      {"--delay", "SECONDS", with_default("Time before the user begins to follow advice", response.delay_seconds)},
      response.delay_seconds);
  table.add({"--compliance", "SHARE", with_default("Share of a detour that the user carries out", response.compliance)},
            response.compliance);
  table.add({"--drift", "M/S",
             with_default("Standard deviation of the error in the user's velocity", response.velocity_deviation)},
            response.velocity_deviation);
}

void declare_moves(OptionTable& table, planner::PlannerOptions& options) {
  planner::MoveSet& moves = options.moves;
  table.begin_section("Moves");
  table.add({"--directions", "N", with_default("Number of directions to try", moves.directions)}, moves.directions);
  table.add(
      {"--speeds", "SHARE,...", with_default("Shares of the top speed to try", fmt::join(moves.speed_fractions, ","))},
      moves.speed_fractions);
  table.add(
      {"--hold", "SECONDS,...", with_default("Times for which a move is held", fmt::join(moves.hold_seconds, ","))},
      moves.hold_seconds);
  table.add(
      {"--step", "SECONDS", with_default("Time between the states that the constraints see", options.step_seconds)},
      options.step_seconds);
  table.add(
      {"--horizon", "SECONDS", with_default("Time at which operators without a bound end", options.horizon_seconds)},
      options.horizon_seconds);
}

void declare_surroundings(OptionTable& table, app::RecordingsRequest& recordings) {
  const auto add = [&](const std::string& name, const std::string& help, std::vector<std::string>& files) {
    table.add_allowing_empty({name, "FILE", help + "; give it once, or for each recording"}, files);
  };
  add("--scene", "Take walls, destinations and the model from a scene", recordings.scenes);
  add("--map", kMapHelp, recordings.maps);
  add("--destinations", "Read the places where people may be going", recordings.destinations);
  add("--groups", "Read who walks with whom, or 'none' (groups are inferred)", recordings.groups);
  table.add({"--set", "KEY=VALUE", kSetHelp}, recordings.options.overrides);
  table.add({"--radius", "METRES", kRadiusHelp}, recordings.options.radius);
  declare_track_reading(table, recordings.options.tracks);
}

void declare_recording_paths(OptionTable& table, app::RecordingsRequest& recordings) {
  table.begin_section("Recordings");
  table.add({"RECORDING", "", "Track files, each of one scene; a.txt+b.txt makes one scene of two files"},
            recordings.recordings);
}

}  // namespace

void declare_settings(OptionTable& table, app::RunSettings& settings, bool& json, const std::string& threads_help) {
  table.begin_section("Options");
  table.add({"--json", "", "Print one JSON document instead of text"}, json);
  table.add({"--seed", "N", "Seed of the random numbers (0)", kShapesRuns}, settings.seed);
  table.add({"--threads", "N", threads_help}, settings.threads);
  table.add({"--instruction-set", "NAME",
             fmt::format("One of {} (the first)", fmt::join(available_instruction_sets(), ", ")), kShapesRuns},
            settings.instruction_set);
}

void declare_scene(OptionTable& table, app::SceneRequest& scene) {
  io::SceneOptions& options = scene.options;
  table.begin_section("Scene");
  table.add({"SCENE", "", "A scene file, or a track file to start from", kShapesRuns}, scene.path);
  table.add({"--set", "KEY=VALUE", kSetHelp, kShapesRuns}, options.overrides);
  table.add({"--model", "KIND", kModelHelp, kShapesRuns}, scene.model_kind);
  table.add_time({"--at", "SECONDS", kStartHelp, kShapesRuns}, options.at);
  table.add({"--map", "FILE", kMapHelp, kShapesRuns}, options.map);
  table.add({"--destinations", "FILE", kDestinationsHelp, kShapesRuns}, options.destinations);
  table.add({"--groups", "FILE", kGroupsHelp, kShapesRuns}, options.groups);
  table.add({"--radius", "METRES", kRadiusHelp, kShapesRuns}, options.radius);
  declare_track_reading(table, options.tracks);
}

void declare_track_reading(OptionTable& table, io::TrackOptions& reading) {
  table.begin_section("Reading track files");
  table.add({"--fps", "N", "Frames a second, for a file that counts frames", kShapesRuns}, reading.fps);
  table.add({"--interval", "SECONDS", "Time between samples, for a file that counts frames", kShapesRuns},
            reading.interval);
  table.add({"--unit", "UNIT", "Unit of the positions: m, cm, mm or ft (the file's own, or m)", kShapesRuns},
            reading.unit);
  table.add({"--scale", "METRES", "Size of a pixel, for positions in pixels", kShapesRuns}, reading.scale);
  table.add({"--columns", "NAMES", "Names of the columns in order, such as id,frame,x,y", kShapesRuns},
            reading.columns);
}

void declare_properties(OptionTable& table, app::PropertyRequest& properties) {
  table.begin_section("Properties");
  table.add({"FILE.bltl", "", "Property files"}, properties.files);
  table.add({"-p,--property", "TEXT", "A property, written as in a file; may be repeated"}, properties.texts);
  table.add({"--const", "NAME=NUMBER", "Set a constant of the properties; may be repeated"}, properties.constants);
}

void declare_statistics(OptionTable& table, app::StatisticsRequest& statistics) {
  const checker::Accuracy defaults;
  table.begin_section("Statistics");
  table.add({"--epsilon", "E", with_default("Largest error of an estimated probability", defaults.epsilon)},
            statistics.epsilon);
  table.add({"--alpha", "A", with_default("Risk that an interval misses, or of a wrong 'fails'", defaults.alpha)},
            statistics.alpha);
  table.add({"--beta", "B", with_default("Risk of a wrong 'holds'", defaults.beta)}, statistics.beta);
  table.add({"--joint", "", "Make alpha and beta cover all properties and rows at once"}, statistics.joint);
  table.add({"--indifference", "D",
             "Distance from a threshold within which either verdict will do (by the threshold, up to 0.01)"},
            statistics.indifference);
  table.add({"--method", "NAME", "Statistical method: okamoto or sprt (the defaults), exact, sequential or splitting"},
            statistics.method);
  table.add({"--runs", "N", "Take exactly this many runs"}, statistics.runs);
  table.add({"--time-limit", "SECONDS", "Stop sampling after this long, and report what is known"},
            statistics.time_limit_seconds);
  table.begin_section("Splitting");
  table.add({"--relative-error", "R",
             with_default("Half-width of the interval, as a share of the rare probability", defaults.relative_error)},
            statistics.relative_error);
  table.add({"--particles", "N", with_default("Number of particles in each repetition", defaults.particles)},
            statistics.particles);
  table.add({"--score", "EXPR", "Importance function, which is higher closer to the rare outcome (automatic)"},
            statistics.score);
}

void declare_planner(OptionTable& table, app::PlannerRequest& planner, const OptionSpec& scene,
                     std::string_view default_deadline) {
  table.begin_section("Scene");
  table.add(scene, planner.scene);
  table.add({"--user", "NAME", "The person of the scene who is advised; their group is the party"}, planner.user);
  table.add({"--goal", "X,Y|ZONE", "Where the user is going (their goal in the scene)"}, planner.goal);
  table.add({"--set", "KEY=VALUE", kSetHelp}, planner.scene_options.overrides);
  table.add({"--model", "KIND", "Kind of model that forecasts the others (constant-velocity for observed people)"},
            planner.forecast_kind);
  table.add_time({"--at", "SECONDS", kStartHelp}, planner.scene_options.at);
  table.add({"--map", "FILE", kMapHelp}, planner.scene_options.map);
  table.add({"--groups", "FILE", kGroupsHelp}, planner.scene_options.groups);
  declare_track_reading(table, planner.scene_options.tracks);
  declare_properties(table, planner.constraints);
  declare_user(table, planner);

  planner::PlannerOptions& options = planner.options;
  declare_moves(table, options);
  table.begin_section("Statistics");
  table.add({"--tolerance", "T", with_default("Extra risk at which a move still counts as safe", options.tolerance)},
            options.tolerance);
  table.add({"--epsilon", "E", with_default("Largest error of the advised move's probability", options.epsilon)},
            options.epsilon);
  table.add({"--alpha", "A", with_default("Risk that an interval misses", options.alpha)}, options.alpha);
  table.add({"--runs", "N", "Take this many runs for each move, and ignore the deadline"}, options.runs);
  table.add({"--deadline", "MS", with_default("Time allowed for one answer", default_deadline)},
            planner.deadline_milliseconds);
}

void declare_recordings(OptionTable& table, app::RecordingsRequest& recordings, ForecastProtocol& protocol) {
  declare_recording_paths(table, recordings);
  table.add({"--seen", "N", with_default("Number of samples that a forecast may see", protocol.observed_samples)},
            protocol.observed_samples);
  table.add(
      {"--predicted", "N", with_default("Number of samples that a forecast predicts", protocol.predicted_samples)},
      protocol.predicted_samples);
  table.add({"--every", "SECONDS", with_default("Time between those samples", protocol.interval_seconds)},
            protocol.interval_seconds);
  table.add({"--model", "KIND", kModelHelp}, recordings.model_kind);
  declare_surroundings(table, recordings);
}

void declare_recordings(OptionTable& table, app::RecordingsRequest& recordings) {
  declare_recording_paths(table, recordings);
  declare_surroundings(table, recordings);
}

void declare_page(OptionTable& table, app::PageRequest& page) {
  table.add({"--report", "FILE", "Also write the results as an HTML page, with pictures"}, page.path);
}

void declare_unfamiliarity_warning(OptionTable& table, bool& flag) {
  table.add({"--warn-unfamiliar", "", "Warn if the observed people move unlike those the detector was trained on"},
            flag);
}

void declare_run_selection(OptionTable& table, app::RunSelection& run) {
  table.add({"--duration", "SECONDS", "How much of the run to simulate (the scene's duration)"}, run.duration_seconds);
  table.add({"--run", "K", "Number of the run, as check gives it (0)"}, run.run);
  table.add({"--branches", "LIST", "Where the run changes its random numbers, as splitting gives it"}, run.branches);
}

void declare_parameter_search(OptionTable& table, app::ParameterSearch& search) {
  table.add_comma_separated(
      {"--keys", "KEY,...", "Parameters to fit, such as noise.intent (the model kind's usual ones)"}, search.keys);
  table.add({"--steps", "N", with_default("Number of steps of the parameter search", FitOptions().steps)},
            search.steps);
}

}  // namespace crowdcheck::options
