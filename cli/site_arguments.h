// The arguments of `evaluate`, `fit` and `train`: recordings, their surroundings, and how a model is fitted to them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/arguments.h"
#include "io/recorded_site.h"
#include "models/prediction/fit.h"

namespace crowdcheck::cli {

struct SiteArguments {
  std::vector<std::string> recordings;
  std::vector<std::string> scenes;  // Each of these four has none, one for all, or one for each recording or ''.
  std::vector<std::string> maps;
  std::vector<std::string> destinations;
  std::vector<std::string> groups;
  std::string model;
  io::SceneOptions options;
  Protocol protocol;

  void declare(OptionTable& table);
  void declare_for_training(OptionTable& table);  // Without the protocol and the model.

  // Those of `recordings`, then those of `more`. Throws Error, also if a recording is there twice.
  [[nodiscard]] std::vector<io::LoadedSite> load(const std::vector<std::string>& more, Warnings& warnings) const;

  // The same recordings, whole.
  [[nodiscard]] io::LoadedLessons load_lessons(Warnings& warnings) const;

 private:
  void declare_surroundings(OptionTable& table);
  [[nodiscard]] std::vector<io::SiteRequest> requests(const std::vector<std::string>& more) const;
};

struct FitArguments {
  std::optional<std::string> keys;
  std::optional<int> steps;

  void declare(OptionTable& table);

  // Throws Error.
  [[nodiscard]] FitOptions options(const CommonArguments& common, const Protocol& protocol) const;
};

// Throws Error under a learned kind, whose weights `what` could not fit.
void require_fittable(std::string_view what, const Scene& place);

// Throws Error unless the option's value is within the range.
void require_count(std::string_view option, uint64_t value, uint64_t least, uint64_t most);

}  // namespace crowdcheck::cli
