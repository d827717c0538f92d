// The `observed` section: people taken from a recording.
#include "models/observed.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/clock.h"
#include "io/files.h"
#include "io/group_file.h"
#include "io/scene/sections.h"
#include "io/tracks/layout.h"

namespace crowdcheck::io {
namespace {

std::string read_column_names(const YamlNode& node) {
  if (node.kind != YamlNode::Kind::kList) return node.word();
  std::string names;
  for (const YamlNode& item : node.items()) names += item.word() + ",";
  return names;
}

// What the command line leaves open is taken from the scene.
TrackOptions reading_options(const YamlNode& node, TrackOptions options) {
  constexpr Range kRateRange = {1e-6, 1e6};
  const YamlNode* fps = node.find("fps");
  const YamlNode* interval = node.find("interval");
  if (fps != nullptr && interval != nullptr) {
    throw Error(std::max(fps, interval)->key_where, "give either 'fps' or 'interval', not both");
  }
  if (!options.fps && !options.interval) {
    if (fps != nullptr) options.fps = fps->number(kRateRange);
    if (interval != nullptr) options.interval = interval->number(kRateRange);
  }
  if (const YamlNode* unit = node.find("unit"); unit != nullptr && options.unit.empty()) {
    if (!units_per_metre(unit->text)) unit->refuse("m, cm, mm or ft");
    options.unit = unit->text;
  }
  if (const YamlNode* columns = node.find("columns"); columns != nullptr && options.columns.empty()) {
    options.columns = read_column_names(*columns);
  }
  return options;
}

void read_observed_groups(const YamlNode& node, const std::filesystem::path& folder, const SceneOptions& options,
                          Tracks& tracks, Warnings& warnings) {
  const auto names_file = [](const std::string& value) { return value != "infer" && value != "none"; };
  if (!options.groups.empty()) {
    if (names_file(options.groups)) assign_groups(read_source(options.groups), tracks, warnings);
  } else if (const YamlNode* groups = node.find("groups"); groups != nullptr && names_file(groups->word())) {
    assign_groups(read_named_file(*groups, folder), tracks, warnings);
  }
}

// The last frame at or before `at`, or the last with anyone in it. Throws Error if nobody is in view.
size_t starting_frame(const Tracks& tracks, std::optional<double> at, const std::string& file,
                      const SourcePosition& where) {
  const std::vector<Frame>& frames = tracks.frames;
  const double slack = kStepTolerance * tracks.interval;
  const auto is_peopled = [](const Frame& frame) { return !frame.sightings.empty(); };
  const auto later = at ? std::ranges::upper_bound(frames, *at + slack, {}, &Frame::time) : frames.end();
  const auto before = std::find_if(std::make_reverse_iterator(later), frames.rend(), is_peopled);
  const auto after = std::find_if(later, frames.end(), is_peopled);

  if (before != frames.rend()) {
    const bool is_over =
        at && later == frames.end() && *at > before->time && *at + slack >= before->time + tracks.interval;
    if (!at || (before.base() == later && !is_over)) return static_cast<size_t>(frames.rend() - before) - 1;
  }
  std::string cause = fmt::format("nobody is in view in {}", file);
  if (at) cause += fmt::format(" at {} s", *at);
  if (before != frames.rend()) cause += fmt::format("; the last sample with people is at {} s", before->time);
  if (after != frames.end()) cause += fmt::format("; the next sample with people is at {} s", after->time);
  throw Error(where, cause);
}

}  // namespace

std::vector<Person> read_observed(const YamlNode& node, const std::shared_ptr<const Source>& tracks,
                                  const std::filesystem::path& folder, const SceneOptions& options,
                                  Warnings& warnings) {
  std::optional<double> at = options.at;
  if (at && !std::isfinite(*at)) throw Error(fmt::format("--at must be a time in seconds, not {}", *at));
  SourcePosition at_where;
  if (const YamlNode* value = node.find("at"); value != nullptr && !at) {
    at = value->number({-1e11, 1e11});
    at_where = value->where;
  }
  Tracks recorded = read_tracks(tracks, reading_options(node, options.tracks), warnings);
  read_observed_groups(node, folder, options, recorded, warnings);

  std::vector<Person> people = observed_people(recorded, starting_frame(recorded, at, tracks->name, at_where));
  for (Person& person : people) {
    read_body(node, person);
    person.where = node.where;
  }
  return people;
}

}  // namespace crowdcheck::io
