#include "models/learned/form.h"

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

[[noreturn]] void refuse_choice(std::span<const std::string_view> words, const std::string& word) {
  throw Error(fmt::format("must be one of {}, not '{}'", fmt::join(words, ", "), word));
}

template <typename Choice>
Choice choice_among(std::span<const std::string_view> words, const std::string& word) {
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) refuse_choice(words, word);
  return static_cast<Choice>(found - words.begin());
}

Design design_named(const std::string& network) {
  if (const auto* walker = find_network<WalkerKind>(network)) return walker->design;
  refuse_choice(network_names_of<WalkerKind>(), network);
}

int hidden_units(std::string_view word) {
  constexpr int kFewest = 4;
  constexpr int kMost = 512;
  if (const std::optional<int> units = parse_integer(word, kFewest, kMost)) return *units;
  throw Error(fmt::format("must be a whole number from {} to {}, not '{}'", kFewest, kMost, word));
}

// The message of an Error from here is worded to follow the option's name.
void set_switch(Form& form, const std::string& key, const std::string& word) {
  if (key == "network") {
    form.design = design_named(word);
  } else if (key == "hidden") {
    form.hidden = hidden_units(word);
  } else if (key == "pooling") {
    form.pooling = choice_among<Pooling>(kPoolingWords, word);
  } else if (key == "obstacles") {
    form.obstacles = choice_among<Obstacles>(kObstacleWords, word);
  } else if (key == "semi-obstacles") {
    form.semi_obstacles = choice_among<bool>(kSwitchWords, word);
  } else if (key == "attention" && walker_kind(form.design).has_attention) {
    form.attention = choice_among<bool>(kSwitchWords, word);
  } else {
    throw Error(fmt::format("is not a switch of network {}", walker_name(form.design)));
  }
}

}  // namespace

Form chosen_form(const std::string& network, const Switches& switches) {
  Form form;
  set_switch(form, "network", network);
  const WalkerKind& walker = walker_kind(form.design);
  form.attention = walker.has_attention;
  form.obstacles = walker.default_obstacles;
  form.pooling = walker.default_pooling;
  for (const auto& [key, word] : switches) {
    try {
      set_switch(form, key, word);
    } catch (const Error& error) {
      throw Error(fmt::format("--{} {}", key, error.what()));
    }
  }
  return form;
}

Switches form_metadata(const Form& form) {
  const auto word = [](const auto& words, auto choice) { return std::string(words[static_cast<size_t>(choice)]); };
  Switches metadata = {{"network", std::string(walker_name(form.design))},
                       {"hidden", std::to_string(form.hidden)},
                       {"pooling", word(kPoolingWords, form.pooling)},
                       {"obstacles", word(kObstacleWords, form.obstacles)},
                       {"semi-obstacles", word(kSwitchWords, form.semi_obstacles)}};
  if (walker_kind(form.design).has_attention) metadata["attention"] = word(kSwitchWords, form.attention);
  return metadata;
}

Form form_of(const Weights& weights) {
  Form form;
  const auto read = [&](const std::string& key) {
    const std::string& word = weights.text(key);
    try {
      set_switch(form, key, word);
    } catch (const Error& error) {
      weights.refuse(fmt::format("to walk people, its '{}' {}", key, error.what()));
    }
  };
  read("network");
  for (const auto& [key, unused] : form_metadata(form)) read(key);
  return form;
}

}  // namespace crowdcheck::learned
