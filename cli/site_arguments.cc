#include "cli/site_arguments.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "base/text.h"
#include "models/learned/learned_model.h"

namespace crowdcheck::cli {
namespace {

std::string value_for_site(std::string_view option, const std::vector<std::string>& values, size_t site, size_t sites) {
  if (values.empty()) return "";
  if (values.size() == 1 || values.size() == sites) return values[site % values.size()];
  throw Error(fmt::format("{} is given {} times; give it once, or once for each of the {} recordings", option,
                          values.size(), sites));
}

// It would count double, or be fitted to while it is held out.
void refuse_repeated_recordings(std::span<const io::NamedDigest> recordings) {
  std::map<std::string, std::string> paths;
  for (const io::NamedDigest& recording : recordings) {
    const auto [first, is_new] = paths.emplace(recording.digest, recording.name);
    if (is_new) continue;
    throw Error(fmt::format("{} and {} are the same recording; give it once", first->second, recording.name));
  }
}

void declare_recordings(OptionTable& table, std::vector<std::string>& recordings) {
  table.begin_section("Recordings");
  table.add({"RECORDING", "", "Track files, each a scene; a.txt+b.txt makes one scene of two"}, recordings);
}

}  // namespace

void SiteArguments::declare(OptionTable& table) {
  declare_recordings(table, recordings);
  table.add({"--seen", "N", fmt::format("Samples that a forecast may see ({})", protocol.seen)}, protocol.seen);
  table.add({"--predicted", "N", fmt::format("Samples that it predicts ({})", protocol.predicted)}, protocol.predicted);
  table.add({"--every", "SECONDS", fmt::format("The time between them ({})", protocol.every)}, protocol.every);
  table.add({"--model", "KIND", "Short for --set model.kind=KIND"}, model);
  declare_surroundings(table);
}

void SiteArguments::declare_for_training(OptionTable& table) {
  declare_recordings(table, recordings);
  declare_surroundings(table);
}

void SiteArguments::declare_surroundings(OptionTable& table) {
  const auto add = [&](const std::string& name, const std::string& help, std::vector<std::string>& files) {
    table.add_allowing_empty({name, "FILE", help + "; once, or for each recording"}, files);
  };
  add("--scene", "Supplies walls, destinations and the model", scenes);
  add("--map", "Add the walls of a map", maps);
  add("--destinations", "Where people may be going", destinations);
  add("--groups", "Who walks with whom, or 'none' (inferred)", groups);
  table.add({"--set", "KEY=VALUE", "Override a key of the scene; may be repeated"}, options.overrides);
  table.add({"--radius", "METRES", "Of the people in the tracks (0.2)"}, options.radius);
  declare_track_options(table, options.tracks);
}

std::vector<io::SiteRequest> SiteArguments::requests(const std::vector<std::string>& more) const {
  if (recordings.empty()) throw Error("no recording is given; name at least one track file");
  std::vector<std::string> all = recordings;
  all.insert(all.end(), more.begin(), more.end());
  std::vector<io::SiteRequest> requests(all.size());
  for (size_t k = 0; k < all.size(); ++k) {
    io::SiteRequest& request = requests[k] = {all[k], value_for_site("--scene", scenes, k, all.size()), options};
    request.options.map = value_for_site("--map", maps, k, all.size());
    request.options.destinations = value_for_site("--destinations", destinations, k, all.size());
    request.options.groups = value_for_site("--groups", groups, k, all.size());
    if (!model.empty()) request.options.overrides.push_back("model.kind=" + model);
  }
  return requests;
}

std::vector<io::LoadedSite> SiteArguments::load(const std::vector<std::string>& more, Warnings& warnings) const {
  const std::vector<io::SiteRequest> all = requests(more);
  validate(protocol);
  std::vector<io::LoadedSite> sites;
  std::vector<io::NamedDigest> read;
  const auto scene_of = [](const io::SiteRequest& one) { return one.scene.empty() ? "the empty floor" : one.scene; };
  for (const io::SiteRequest& request : all) {
    const io::LoadedSite& loaded = sites.emplace_back(io::load_site(request, protocol, warnings));
    for (size_t k = 0; k < loaded.paths.size(); ++k) read.push_back({loaded.paths[k], loaded.digests[k]});
    const Scene& first = sites.front().site.place;
    const Scene& place = loaded.site.place;
    if (place.kind != first.kind || place.parameters.law != first.parameters.law) {
      throw Error(
          fmt::format("{} and {} differ in the kind or law of their model", scene_of(all.front()), scene_of(request)));
    }
  }
  refuse_repeated_recordings(read);
  return sites;
}

io::LoadedLessons SiteArguments::load_lessons(Warnings& warnings) const {
  io::LoadedLessons loaded = io::load_lessons(requests({}), warnings);
  refuse_repeated_recordings(loaded.recordings);
  return loaded;
}

void FitArguments::declare(OptionTable& table) {
  table.add({"--keys", "KEY,...", "The parameters to fit, such as noise.intent (the usual ones of the kind)"}, keys);
  table.add({"--steps", "N", fmt::format("Of the search ({})", FitOptions().steps)}, steps);
}

FitOptions FitArguments::options(const CommonArguments& common, const Protocol& protocol) const {
  FitOptions options;
  options.steps = steps.value_or(options.steps);
  options.seed = common.seed;
  options.every = protocol.every;
  options.threads = common.threads;
  if (!keys) return options;
  std::istringstream list(*keys + ',');
  for (std::string word; std::getline(list, word, ',');) {
    std::string_view key = trim(word);
    if (key.starts_with("model.")) key.remove_prefix(key.find('.') + 1);
    key = parameter_named(key).key;
    if (std::ranges::count(options.keys, key) == 0) options.keys.emplace_back(key);
  }
  return options;
}

void require_fittable(std::string_view what, const Scene& place) {
  if (!is_learned_kind(place.kind)) return;
  throw Error(
      fmt::format("{0} calibrates parameters, and kind {1} is a network; learn its weights with `crowdcheck "
                  "train {1} RECORDING... -o FILE`, and evaluate them on other recordings",
                  what, place.kind));
}

void require_count(std::string_view option, uint64_t value, uint64_t least, uint64_t most) {
  if (value >= least && value <= most) return;
  throw Error(fmt::format("{} must be from {} to {}, not {}", option, least, most, value));
}

}  // namespace crowdcheck::cli
