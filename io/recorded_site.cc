#include "io/recorded_site.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "io/digest.h"
#include "io/files.h"
#include "io/group_file.h"
#include "io/inputs.h"
#include "io/scene/node.h"
#include "models/field/held_out.h"
#include "models/learned/learned_model.h"
#include "models/observed.h"
#include "models/prediction/fit.h"
#include "simulator/presets.h"

namespace crowdcheck::io {
namespace {

std::vector<std::string> joined_paths(const std::string& text) {
  std::error_code unknown;
  if (std::filesystem::exists(text, unknown)) return {text};
  std::vector<std::string> paths(1);
  for (const char c : text) {
    if (c == '+') {
      paths.emplace_back();
    } else {
      paths.back() += c;
    }
  }
  if (std::ranges::count(paths, "") > 0) throw Error(fmt::format("'{}' needs a file on each side of a '+'", text));
  return paths;
}

std::vector<std::string> paths_of_site(const SiteRequest& request) {
  const SceneOptions& options = request.options;
  check_radius_option(options.radius);
  std::vector<std::string> paths = joined_paths(request.recordings);
  if (paths.size() > 1 && !options.groups.empty() && options.groups != "infer" && options.groups != "none") {
    throw Error(
        fmt::format("--groups {} has the ids of one recording, and {} is several", options.groups, request.recordings));
  }
  return paths;
}

// Spells out the options that decide how a dataset's files are read, for use in a digest.
std::string reading_of_site(const SceneOptions& options) {
  const TrackOptions& tracks = options.tracks;
  return fmt::format("{}|{}|{}|{}|{}|{}|{}|{}\n", fmt::join(options.overrides, "|"), options.groups == "none",
                     options.radius.value_or(0), tracks.fps.value_or(0), tracks.interval.value_or(0),
                     tracks.scale.value_or(0), tracks.unit, tracks.columns);
}

Scene place_of_site(const SiteRequest& request, Warnings& warnings) {
  SceneOptions options;
  options.overrides = request.options.overrides;
  options.map = request.options.map;
  options.destinations = request.options.destinations;
  options.infers_groups = false;
  options.for_forecasts = true;
  options.for_networks = request.options.for_networks;
  Scene place = read_scene(request.scene.empty() ? make_source("the empty floor", "{}") : read_source(request.scene),
                           options, warnings);
  std::erase_if(place.people, [](const Person& person) { return person.observed; });
  return place;
}

// Returns no names unless the file is a fitted model. A pipe is skipped, since it cannot be read twice.
std::vector<std::string> recordings_listed_in(const std::string& path) {
  std::error_code unknown;
  if (!std::filesystem::is_regular_file(path, unknown)) return {};
  const std::shared_ptr<const Source> source = read_source(path);
  if (source->text.find("\nfit:") == std::string::npos) return {};
  const YamlNode root = parse_yaml(source);
  const YamlNode* fit = root.find("fit");
  if (fit == nullptr) return {};
  std::vector<std::string> names;
  for (const YamlNode* list : {fit->find("recordings"), fit->find("earlier_recordings")}) {
    if (list == nullptr) continue;
    for (const YamlNode& name : list->children) names.push_back(name.text);
  }
  return names;
}

Tracks tracks_of_recording(const std::shared_ptr<const Source>& source, const SceneOptions& options,
                           Warnings& warnings) {
  Tracks tracks = read_tracks(source, options.tracks, warnings);
  if (!options.groups.empty() && options.groups != "infer") {
    clear_groups(tracks);
    if (options.groups != "none") assign_groups(read_source(options.groups), tracks, warnings);
  }
  for (TrackedPerson& person : tracks.people) {
    if (options.radius) person.radius = options.radius;
  }
  return tracks;
}

std::vector<Moment> moments_of_recording(const std::shared_ptr<const Source>& source, const SceneOptions& options,
                                         const Protocol& protocol, Warnings& warnings) {
  std::vector<Moment> moments = cut_moments(tracks_of_recording(source, options, warnings), protocol);
  if (!moments.empty()) return moments;
  throw Error(
      fmt::format("{}: nobody stays in view for {} seen and {} predicted samples, {} s apart; lower --seen or "
                  "--predicted",
                  source->name, protocol.seen, protocol.predicted, protocol.every));
}

// More than two values must match, since one or two may do so by chance.
bool keeps_forecast_preset(const Scene& place) {
  SfmParameters own = place.parameters;
  SfmParameters forecast = preset_parameters(Preset::kForecast);
  SfmParameters venue = preset_parameters(Preset::kVenue);
  const auto is_kept = [&](const std::string& key) {
    const ParameterInfo& info = parameter_named(key);
    return info.in(own) == info.in(forecast) && info.in(own) != info.in(venue);
  };
  return std::ranges::count_if(fitted_keys(place), is_kept) > 2;
}

void warn_of_lessons(const Weights& weights, const LoadedSite& loaded, Warnings& warnings) {
  const std::vector<NamedDigest> lessons = recordings_learned(weights);
  // Those recordings are distributed in several forms, so neither a digest nor a name would identify them.
  if (weights.name == "library:lstm" || weights.name == "library:gan") {
    warnings.push_back(
        fmt::format("{} was trained on the ETH and UCY recordings, so its scores on those are no measure of accuracy",
                    weights.name));
    return;
  }
  for (size_t k = 0; k < loaded.paths.size(); ++k) {
    const std::string name = std::filesystem::path(loaded.paths[k]).filename().string();
    if (std::ranges::count(lessons, loaded.digests[k], &NamedDigest::digest) > 0) {
      warnings.push_back(fmt::format("{} was trained on {}, so its scores there are no measure of accuracy",
                                     weights.name, loaded.paths[k]));
    } else if (std::ranges::count(lessons, name, &NamedDigest::name) > 0) {
      warnings.push_back(fmt::format(
          "{} was trained on a recording named {}; if this is that one, its scores are no measure of accuracy",
          weights.name, name));
    }
  }
}

}  // namespace

LoadedSite load_site(const SiteRequest& request, const Protocol& protocol, Warnings& warnings) {
  const SceneOptions& options = request.options;
  LoadedSite loaded;
  loaded.paths = paths_of_site(request);
  const InputLog log;
  loaded.site.place = place_of_site(request, warnings);
  const std::vector<LoggedInput> inputs_of_place = log.inputs();
  for (const LoggedInput& input : inputs_of_place) {
    if (input.is_text) std::ranges::move(recordings_listed_in(input.path), std::back_inserter(loaded.fitted_to));
  }
  for (const std::string& path : loaded.paths) {
    const std::shared_ptr<const Source> source = read_source(path);
    loaded.digests.push_back(digest_of(source->text));
    std::ranges::move(moments_of_recording(source, options, protocol, warnings),
                      std::back_inserter(loaded.site.moments));
  }
  drop_learned_moments(loaded.site, warnings);
  return loaded;
}

LoadedLessons load_lessons(std::span<const SiteRequest> requests, Warnings& warnings) {
  LoadedLessons loaded;
  std::string setting;
  for (SiteRequest request : requests) {
    request.options.for_networks = true;
    const std::vector<std::string> paths = paths_of_site(request);
    const InputLog log;
    const Scene place = place_of_site(request, warnings);
    for (const std::string& path : paths) {
      const std::shared_ptr<const Source> source = read_source(path);
      loaded.recordings.push_back({path, digest_of(source->text)});
      loaded.lessons.push_back({path, tracks_of_recording(source, request.options, warnings), place});
    }
    for (const LoggedInput& input : log.inputs()) setting += input.digest();
    setting += reading_of_site(request.options);
  }
  loaded.setting = digest_of(setting);
  return loaded;
}

Warnings foreknowledge_warnings(const LoadedSite& loaded, bool refitted) {
  Warnings warnings;
  if (!refitted && !is_learned_kind(loaded.site.place.kind) && keeps_forecast_preset(loaded.site.place)) {
    warnings.emplace_back(
        "the 'forecast' preset was fitted on the ETH, UCY and THOR recordings, so its scores on those are no measure "
        "of accuracy; use --leave-one-out");
  }
  for (size_t k = 0; k < loaded.paths.size(); ++k) {
    const std::string name = std::filesystem::path(loaded.paths[k]).filename().string();
    if (std::ranges::count(loaded.fitted_to, name) > 0) {
      warnings.push_back(fmt::format(
          "the model was fitted to a recording named {}; if this is that one, its scores are no measure of accuracy",
          name));
    }
  }
  for (const auto& weights : weights_in_use(loaded.site.place)) warn_of_lessons(*weights, loaded, warnings);
  return warnings;
}

}  // namespace crowdcheck::io
