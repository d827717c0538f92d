#include "models/learned/architecture.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "base/error.h"
#include "base/parse_integer.h"
#include "models/learned/network_kinds.h"

namespace crowdcheck::learned {
namespace {

constexpr auto kPoolingWords = std::to_array<std::string_view>({"none", "all", "groups"});
constexpr auto kObstacleWords = std::to_array<std::string_view>({"none", "presence", "distance"});
constexpr auto kSwitchWords = std::to_array<std::string_view>({"off", "on"});

[[noreturn]] void throw_bad_choice(std::span<const std::string_view> words, const std::string& word) {
  throw Error(fmt::format("must be one of {}, not '{}'", fmt::join(words, ", "), word));
}

template <typename Choice>
Choice parse_choice(std::span<const std::string_view> words, const std::string& word) {
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) throw_bad_choice(words, word);
  return static_cast<Choice>(found - words.begin());
}

WalkerDesign design_named(const std::string& network) {
  if (const auto* walker = find_network<WalkerKind>(network)) return walker->design;
  throw_bad_choice(network_names_of<WalkerKind>(), network);
}

int parse_hidden_units(std::string_view word) {
  constexpr int kMinUnits = 4;
  constexpr int kMaxUnits = 512;
  if (const std::optional<int> units = parse_integer(word, kMinUnits, kMaxUnits)) return *units;
  throw Error(fmt::format("must be a whole number from {} to {}, not '{}'", kMinUnits, kMaxUnits, word));
}

// The message of an Error from here is worded to follow the option's name.
void set_option(Architecture& architecture, const std::string& key, const std::string& word) {
  if (key == "network") {
    architecture.design = design_named(word);
  } else if (key == "hidden") {
    architecture.hidden_units = parse_hidden_units(word);
  } else if (key == "pooling") {
    architecture.pooling = parse_choice<PoolingMode>(kPoolingWords, word);
  } else if (key == "obstacles") {
    architecture.obstacles = parse_choice<ObstacleEncoding>(kObstacleWords, word);
  } else if (key == "semi-obstacles") {
    architecture.semi_obstacles = parse_choice<bool>(kSwitchWords, word);
  } else if (key == "attention" && walker_kind(architecture.design).has_attention) {
    architecture.attention = parse_choice<bool>(kSwitchWords, word);
  } else {
    throw Error(fmt::format("is not a switch of network {}", walker_name(architecture.design)));
  }
}

}  // namespace

Architecture choose_architecture(const std::string& network, const ArchitectureOptions& options) {
  Architecture architecture;
  set_option(architecture, "network", network);
  const WalkerKind& walker = walker_kind(architecture.design);
  architecture.attention = walker.has_attention;
  architecture.obstacles = walker.default_obstacles;
  architecture.pooling = walker.default_pooling;
  for (const auto& [key, word] : options) {
    try {
      set_option(architecture, key, word);
    } catch (const Error& error) {
      throw Error(fmt::format("--{} {}", key, error.what()));
    }
  }
  return architecture;
}

ArchitectureOptions architecture_metadata(const Architecture& architecture) {
  const auto word = [](const auto& words, auto choice) { return std::string(words[static_cast<size_t>(choice)]); };
  ArchitectureOptions metadata = {{"network", std::string(walker_name(architecture.design))},
                                  {"hidden", std::to_string(architecture.hidden_units)},
                                  {"pooling", word(kPoolingWords, architecture.pooling)},
                                  {"obstacles", word(kObstacleWords, architecture.obstacles)},
                                  {"semi-obstacles", word(kSwitchWords, architecture.semi_obstacles)}};
  if (walker_kind(architecture.design).has_attention)
    metadata["attention"] = word(kSwitchWords, architecture.attention);
  return metadata;
}

Architecture architecture_of(const Weights& weights) {
  Architecture architecture;
  const auto read = [&](const std::string& key) {
    const std::string& word = weights.metadata_text(key);
    try {
      set_option(architecture, key, word);
    } catch (const Error& error) {
      weights.throw_error(fmt::format("to walk people, its '{}' {}", key, error.what()));
    }
  };
  read("network");
  for (const auto& [key, unused] : architecture_metadata(architecture)) read(key);
  return architecture;
}

}  // namespace crowdcheck::learned
