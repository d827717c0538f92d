// Reads the `examples` section of a scene, which names the tracks that a model learns from.
#include <fmt/core.h>

#include <algorithm>

#include "base/text/text.h"
#include "io/scene/sections/sections.h"
#include "models/field/example_walks.h"
#include "models/field/learned_arrivals.h"

namespace crowdcheck::io {
namespace {

constexpr NumberRange kExampleTimeRange = {-1e11, 1e11};

double time_or_default(const YamlNode& node, std::string_view key, double otherwise) {
  const YamlNode* time = node.find(key);
  return time != nullptr ? time->time() : otherwise;
}

// A file must be read in the same way under both sections. Otherwise times could differ, and examples from after the
// observed moment could pass for earlier ones.
TrackOptions track_options_of_observed(const YamlNode& node, const YamlNode& observed, const SceneOptions& options) {
  TrackOptions track_options = read_track_options(observed, options.tracks);
  const TrackOptions own = read_track_options(node, {});
  if ((own.fps && own.fps != track_options.fps) || (own.interval && own.interval != track_options.interval) ||
      (own.scale && own.scale != track_options.scale) || (!own.unit.empty() && own.unit != track_options.unit) ||
      (!own.columns.empty() && own.columns != track_options.columns)) {
    throw Error(node.where, "'examples' has the same tracks as 'observed', and must not read them in another way");
  }
  return track_options;
}

void read_arrivals(const YamlNode& node, const SceneOptions& options, Scene& scene) {
  const YamlNode* given = node.find("arrivals");
  const bool has_no_people = scene.people.empty() && scene.crowds.empty() && !options.for_forecasts;
  const std::string usual = has_no_people ? "walkers" : "none";
  const std::string& name = given != nullptr ? given->single_line() : usual;
  if (given != nullptr && trim(name).empty()) given->refuse("a name or 'none'");
  if (name != "none") add_learned_arrivals(scene, name, names_used_in_scene(scene), node.where);
}

}  // namespace

void read_examples(const YamlNode& node, const ObservedSection& observed, const std::filesystem::path& folder,
                   const SceneOptions& options, Scene& scene, Warnings& warnings) {
  node.allow_keys({"tracks", "from", "until", "arrivals", "fps", "interval", "unit", "scale", "columns"});
  const bool own_file = node.find("tracks") != nullptr || !observed.tracks;
  const auto source = own_file ? read_named_file(node.require("tracks", "'examples'"), folder) : observed.tracks;
  const double from = time_or_default(node, "from", kExampleTimeRange.least);
  double until = time_or_default(node, "until", kExampleTimeRange.most);
  if (until <= from) throw Error(node.where, "'until' must be later than 'from'");

  const bool is_observed = observed.tracks && observed.tracks->has_contents_of(*source);
  TrackOptions track_options =
      is_observed ? track_options_of_observed(node, observed.node, options) : read_track_options(node, {});
  if (is_observed) until = std::min(until, options.at.value_or(time_or_default(observed.node, "at", until)));
  track_options.until = until;
  Warnings duplicate_warnings;
  Tracks tracks =
      tracks_between(read_tracks(source, track_options, is_observed ? duplicate_warnings : warnings), from, until);
  if (tracks.people.empty()) {
    throw Error(node.where, fmt::format("there is nothing to learn from: nobody is in view in {} between 'from' and {}",
                                        source->name, is_observed ? "'until' or the observed moment" : "'until'"));
  }
  scene.examples = std::make_shared<const Tracks>(std::move(tracks));
  read_arrivals(node, options, scene);
}

}  // namespace crowdcheck::io
