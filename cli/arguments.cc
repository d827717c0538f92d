#include "cli/arguments.h"

#include <fmt/format.h>

#include "base/instruction_set.h"
#include "base/text.h"
#include "checker/options.h"
#include "io/property_files.h"
#include "io/sweep/range.h"
#include "io/weights_origin.h"
#include "models/learned/learned_model.h"

namespace crowdcheck::cli {
namespace {

constexpr bool kShapesRuns = true;

}  // namespace

void CommonArguments::declare(OptionTable& table, const std::string& threads_help) {
  table.begin_section("Options");
  table.add({"--json", "", "Print one JSON document instead of text"}, json);
  table.add({"--seed", "N", "Chooses the random numbers (0)", kShapesRuns}, seed);
  table.add({"--threads", "N", threads_help}, threads);
  table.add({"--instruction-set", "NAME", fmt::format("One of {} (the first)", fmt::join(instruction_sets(), ", ")),
             kShapesRuns},
            instruction_set);
}

void CommonArguments::apply() const {
  checker::Options options;
  options.threads = threads;
  checker::validate(options);
  if (!instruction_set.empty()) use_instruction_set(instruction_set);
}

io::Provenance CommonArguments::provenance(const Scene& scene) const {
  io::Provenance provenance = {CROWDCHECK_VERSION, crowdcheck::instruction_set(), seed, scene.kind, scene.parameters};
  for (const auto& weights : io::weights_in_use(scene)) provenance.weights.push_back(io::identify(*weights));
  if (scene.detector) provenance.weights.push_back(io::identify(*scene.detector));
  if (scene.weights && is_learned_kind(scene.kind)) provenance.named_weights = scene.weights->name;
  return provenance;
}

void SceneArguments::declare(OptionTable& table) {
  table.begin_section("Scene");
  table.add({"SCENE", "", "A scene, or a track file to start from", kShapesRuns}, path);
  table.add({"--set", "KEY=VALUE", "Override a key of the scene; may be repeated", kShapesRuns}, options.overrides);
  table.add({"--model", "KIND", "Short for --set model.kind=KIND", kShapesRuns}, model);
  table.add({"--at", "SECONDS", "Start from this time of the tracks (their last)", kShapesRuns}, options.at);
  table.add({"--map", "FILE", "Add the walls of a map", kShapesRuns}, options.map);
  table.add({"--destinations", "FILE", "Where the people in the tracks may be going", kShapesRuns},
            options.destinations);
  table.add({"--groups", "FILE", "Who walks with whom in the tracks, or 'none' (inferred)", kShapesRuns},
            options.groups);
  table.add({"--radius", "METRES", "Of the people in the tracks (0.2)", kShapesRuns}, options.radius);
  declare_track_options(table, options.tracks);
}

io::SceneOptions SceneArguments::all_options() const {
  io::SceneOptions all = options;
  if (!model.empty()) all.overrides.push_back("model.kind=" + model);
  return all;
}

Scene SceneArguments::load(Warnings& warnings) const { return io::load_scene(path, all_options(), warnings); }

void PropertyArguments::declare(OptionTable& table) {
  table.begin_section("Properties");
  table.add({"FILE.bltl", "", "Property files"}, files);
  table.add({"-p,--property", "TEXT", "A property, as a file would have it; may be repeated"}, queries);
  table.add({"--const", "NAME=NUMBER", "Set a constant of the properties; may be repeated"}, constants);
}

void PropertyArguments::require_some() const {
  if (files.empty() && queries.empty()) throw Error("no properties are given; name a .bltl file or use -p");
}

logic::ParseOptions PropertyArguments::parse_options() const {
  logic::ParseOptions options;
  options.import = io::import_properties;
  for (const std::string& constant : constants) {
    const size_t equals = constant.rfind('=');
    if (equals == 0 || equals == std::string::npos) {
      throw Error(fmt::format("--const needs NAME=NUMBER, not '{}'", constant));
    }
    const std::string name = constant.substr(0, equals);
    const std::string value = constant.substr(equals + 1);
    if (io::SweepRange::is_spelt_by(value)) {
      throw Error(fmt::format("--const {} must be one number; only check takes a range", name));
    }
    read_value("--const " + name, value, options.constants[name]);
  }
  return options;
}

std::vector<logic::Property> PropertyArguments::parse(const logic::Vocabulary& vocabulary) const {
  const logic::ParseOptions options = parse_options();
  return parse(io::property_sources(files, queries), vocabulary, options);
}

std::vector<logic::Property> PropertyArguments::parse(std::span<const std::shared_ptr<const Source>> sources,
                                                      const logic::Vocabulary& vocabulary,
                                                      const logic::ParseOptions& options) const {
  std::vector<logic::Property> properties = logic::parse_properties(sources, vocabulary, options);
  if (properties.empty()) {
    const std::string where = files.empty() ? "the text of -p" : fmt::format("{}", fmt::join(files, ", "));
    throw Error(fmt::format("there are no properties in {}; add a query, such as P=? [ ... ]", where));
  }
  return properties;
}

bool names_properties(const std::string& path) { return lower_case(path).ends_with(".bltl"); }

void require_no_properties_at(const std::string& path, std::string_view what) {
  if (!names_properties(path)) return;
  throw Error(fmt::format("{} holds properties; the {} comes first, and any .bltl files after it", path, what));
}

void declare_track_options(OptionTable& table, io::TrackOptions& options) {
  table.begin_section("Reading track files");
  table.add({"--fps", "N", "Frames a second", kShapesRuns}, options.fps);
  table.add({"--interval", "SECONDS", "The time between samples", kShapesRuns}, options.interval);
  table.add({"--unit", "UNIT", "Of positions: m, cm, mm or ft", kShapesRuns}, options.unit);
  table.add({"--scale", "METRES", "The size of a pixel, for positions in pixels", kShapesRuns}, options.scale);
  table.add({"--columns", "NAMES", "The columns in order, such as id,frame,x,y", kShapesRuns}, options.columns);
}

}  // namespace crowdcheck::cli
