// Reads the `observed` section of a scene, which takes people from a recording.
#include "models/recordings/observed_people.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/files/files.h"
#include "io/scene/sections/sections.h"
#include "io/tracks/group_file.h"
#include "io/tracks/tables/table_layout.h"

namespace crowdcheck::io {
namespace {

std::string read_column_names(const YamlNode& node) {
  if (node.kind != YamlNode::Kind::kList) return node.single_line();
  std::string names;
  for (const YamlNode& item : node.items()) names += item.single_line() + ",";
  return names;
}

void read_observed_groups(const YamlNode& node, const std::filesystem::path& folder, const SceneOptions& options,
                          Tracks& tracks, Warnings& warnings) {
  const YamlNode* key = options.groups.empty() ? node.find("groups") : nullptr;
  const std::string& choice = key != nullptr ? key->single_line() : options.groups;
  if (choice.empty() || choice == "infer") return;
  clear_groups(tracks);
  if (choice != "none")
    assign_groups(key != nullptr ? read_named_file(*key, folder) : read_source(choice), tracks, warnings);
}

std::vector<Person> observed_people_with_traits(const Tracks& tracks, size_t frame, const YamlNode& node,
                                                std::optional<double> radius) {
  std::vector<Person> people = observed_people(tracks, frame);
  for (Person& person : people) {
    read_body_and_tags(node, person);
    if (radius) person.radius = Distribution::fixed(*radius);
    person.where = node.where;
  }
  return people;
}

}  // namespace

TrackOptions read_track_options(const YamlNode& node, TrackOptions options) {
  constexpr NumberRange kRateRange = {1e-6, 1e6};
  const YamlNode* fps = node.find("fps");
  const YamlNode* interval = node.find("interval");
  if (fps != nullptr && interval != nullptr) {
    throw Error(std::max(fps, interval)->key_where, "give either 'fps' or 'interval', not both");
  }
  if (!options.fps && !options.interval) {
    if (fps != nullptr) options.fps = fps->number(kRateRange);
    if (interval != nullptr) options.interval = interval->number(kRateRange);
  }
  const bool has_unit_option = !options.unit.empty() || options.scale;
  if (const YamlNode* scale = node.find("scale"); scale != nullptr && !has_unit_option) {
    if (node.find("unit") != nullptr) throw Error(scale->key_where, "give either 'unit' or 'scale', not both");
    options.scale = scale->number(kRateRange);
  }
  if (const YamlNode* unit = node.find("unit"); unit != nullptr && !has_unit_option) {
    if (!units_per_metre(unit->text)) unit->refuse("m, cm, mm or ft");
    options.unit = unit->text;
  }
  if (const YamlNode* columns = node.find("columns"); columns != nullptr && options.columns.empty()) {
    options.columns = read_column_names(*columns);
  }
  return options;
}

void check_radius_option(std::optional<double> radius) {
  if (!radius || (*radius >= kRadiusRange.least && *radius <= kRadiusRange.most)) return;
  throw Error(
      fmt::format("--radius must be between {} m and {} m, not {}", kRadiusRange.least, kRadiusRange.most, *radius));
}

std::vector<Person> read_observed(const YamlNode& node, const std::shared_ptr<const Source>& tracks,
                                  const std::filesystem::path& folder, const SceneOptions& options, Scene& scene,
                                  Warnings& warnings) {
  check_radius_option(options.radius);
  std::optional<double> at = options.at;
  if (at && !std::isfinite(*at)) throw Error(fmt::format("--at must be a time in seconds, not {}", *at));
  SourcePosition at_where;
  if (const YamlNode* value = node.find("at"); value != nullptr && !at) {
    at = value->time();
    at_where = value->where;
  }
  TrackOptions track_options = read_track_options(node, options.tracks);
  track_options.until = at;
  Tracks recorded = read_tracks(tracks, track_options, warnings);
  read_observed_groups(node, folder, options, recorded, warnings);
  const size_t frame = find_observed_frame(recorded, at, tracks->name, at_where);
  scene.start_time = recorded.frames[frame].time;

  if (options.infers_groups) {
    std::unordered_set<std::string> taken = names_used_in_scene(scene);
    for (const Person& person : observed_people_with_traits(recorded, frame, node, options.radius))
      collect_names(person, taken);
    infer_groups(recorded, frame, taken);
  }
  return observed_people_with_traits(recorded, frame, node, options.radius);
}

}  // namespace crowdcheck::io
