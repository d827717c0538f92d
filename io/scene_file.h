// Scene files, and track files that stand in for one.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "io/track_file.h"
#include "simulator/scene.h"

namespace crowdcheck::io {

// What the command line adds to a scene. Paths here are relative to the working directory; empty means not given.
struct SceneOptions {
  std::vector<std::string> overrides;           // "key=value" from --set, applied in order.
  std::optional<double> at;                     // Overrides `observed.at`.
  std::string map;                              // More walls, beside the scene's own.
  std::string groups;                           // "infer", "none" or a file; overrides `observed.groups`.
  TrackOptions tracks;                          // Override the reading options of `observed`.
  std::optional<double> radius = std::nullopt;  // Of the observed people, whatever the files say.
  bool infers_groups = true;                    // Where nothing gives those of the observed people.
  bool for_forecasts = false;                   // Observed people will be added to it, so it gets the preset for them.
  std::vector<std::string> baseline_overrides = {};  // From --baseline-set, applied last.
  std::string destinations = {};                     // A file of them, in place of the scene's own.
  bool for_networks = false;                         // One will learn or forecast in it, whatever its kind.
};

// Throws Error if it is out of range.
void check_radius_option(std::optional<double> radius);

// Checks keys, types, ranges and references; geometry and clashing names are left to make_model(). Throws Error.
Scene load_scene(const std::string& path, const SceneOptions& options, Warnings& warnings);

// The same for a text that has been read already. Paths in it are relative to the folder of Source::name.
Scene read_scene(const std::shared_ptr<const Source>& source, const SceneOptions& options, Warnings& warnings);

// A scene as the setting of a recording. It has no inferred groups.
struct Surroundings {
  Scene scene;
  std::string groups;  // What `observed.groups` says, if anything.
};
Surroundings load_surroundings(const std::string& path, SceneOptions options, Warnings& warnings);

}  // namespace crowdcheck::io
