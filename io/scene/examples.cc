// Reads the `examples` section of a scene, which names the tracks that a model learns from.
#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "io/scene/sections.h"
#include "models/field/arrivals.h"
#include "models/field/walks.h"

namespace crowdcheck::io {
namespace {

constexpr Range kExampleTimes = {-1e11, 1e11};

double time_under(const YamlNode& node, std::string_view key, double otherwise) {
  const YamlNode* time = node.find(key);
  return time != nullptr ? time->time() : otherwise;
}

// A file must be read in the same way under both sections. Otherwise times could differ, and examples from after the
// observed moment could pass for earlier ones.
TrackOptions reading_as_observed(const YamlNode& node, const YamlNode& observed, const SceneOptions& options) {
  TrackOptions reading = reading_options(observed, options.tracks);
  const TrackOptions own = reading_options(node, {});
  if ((own.fps && own.fps != reading.fps) || (own.interval && own.interval != reading.interval) ||
      (own.scale && own.scale != reading.scale) || (!own.unit.empty() && own.unit != reading.unit) ||
      (!own.columns.empty() && own.columns != reading.columns)) {
    throw Error(node.where, "'examples' has the same tracks as 'observed', and must not read them in another way");
  }
  return reading;
}

void read_arrivals(const YamlNode& node, const SceneOptions& options, Scene& scene) {
  const YamlNode* given = node.find("arrivals");
  const bool deserted = scene.people.empty() && scene.crowds.empty() && !options.for_forecasts;
  const std::string usual = deserted ? "walkers" : "none";
  const std::string& name = given != nullptr ? given->word() : usual;
  if (given != nullptr && trim(name).empty()) given->refuse("a name or 'none'");
  if (name != "none") add_learned_arrivals(scene, name, names_in(scene), node.where);
}

}  // namespace

void read_examples(const YamlNode& node, const ObservedFile& observed, const std::filesystem::path& folder,
                   const SceneOptions& options, Scene& scene, Warnings& warnings) {
  node.allow_keys({"tracks", "from", "until", "arrivals", "fps", "interval", "unit", "scale", "columns"});
  const bool own_file = node.find("tracks") != nullptr || !observed.tracks;
  const auto source = own_file ? read_named_file(node.require("tracks", "'examples'"), folder) : observed.tracks;
  const double from = time_under(node, "from", kExampleTimes.least);
  double until = time_under(node, "until", kExampleTimes.most);
  if (until <= from) throw Error(node.where, "'until' must be later than 'from'");

  const bool is_observed = observed.tracks && observed.tracks->text == source->text;
  TrackOptions reading = is_observed ? reading_as_observed(node, observed.node, options) : reading_options(node, {});
  if (is_observed) until = std::min(until, options.at.value_or(time_under(observed.node, "at", until)));
  reading.until = until;
  Warnings told_already;
  Tracks tracks = tracks_between(read_tracks(source, reading, is_observed ? told_already : warnings), from, until);
  if (tracks.people.empty()) {
    throw Error(node.where, fmt::format("there is nothing to learn from: nobody is in view in {} between 'from' and {}",
                                        source->name, is_observed ? "'until' or the observed moment" : "'until'"));
  }
  scene.examples = std::make_shared<const Tracks>(std::move(tracks));
  read_arrivals(node, options, scene);
}

}  // namespace crowdcheck::io
