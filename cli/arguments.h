// The groups of arguments that several commands take.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cli/option_table.h"
#include "io/report.h"
#include "io/scene_file.h"
#include "logic/property.h"

namespace crowdcheck::cli {

// Every command takes these, so that a script can pass them without asking which one it calls.
struct CommonArguments {
  bool json = false;
  uint64_t seed = 0;
  std::optional<int> threads;
  std::string instruction_set;

  void declare(OptionTable& table, const std::string& threads_help = "The most threads to use (one for each core)");

  // Checks them and chooses the instruction set. Call it before anything is simulated.
  void apply() const;

  [[nodiscard]] io::Provenance provenance(const Scene& scene) const;
};

struct SceneArguments {
  std::string path;
  std::string model;
  io::SceneOptions options;

  void declare(OptionTable& table);

  // With --model among the overrides.
  [[nodiscard]] io::SceneOptions all_options() const;

  [[nodiscard]] Scene load(Warnings& warnings) const;
};

struct PropertyArguments {
  std::vector<std::string> files;
  std::vector<std::string> queries;
  std::vector<std::string> constants;

  void declare(OptionTable& table);

  // Throws Error if neither a file nor -p is given, which can be told before anything is read.
  void require_some() const;

  // Those of --const, and where imports are found.
  [[nodiscard]] logic::ParseOptions parse_options() const;

  // At least one property.
  [[nodiscard]] std::vector<logic::Property> parse(const logic::Vocabulary& vocabulary) const;

  // The same, from the sources of `files` and `queries` that have been read already.
  [[nodiscard]] std::vector<logic::Property> parse(std::span<const std::shared_ptr<const Source>> sources,
                                                   const logic::Vocabulary& vocabulary,
                                                   const logic::ParseOptions& options) const;
};

bool names_properties(const std::string& path);

// Throws Error if the argument that should be the `what` names a file of properties.
void require_no_properties_at(const std::string& path, std::string_view what);

void declare_track_options(OptionTable& table, io::TrackOptions& options);

}  // namespace crowdcheck::cli
