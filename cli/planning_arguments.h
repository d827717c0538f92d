// What `plan` and `trial` have in common.
#pragma once

#include <optional>
#include <string>

#include "cli/arguments.h"
#include "planner/situation.h"

namespace crowdcheck::cli {

struct LoadedScene {
  Scene scene;               // With its own kind of model, whatever --model says.
  bool from_tracks = false;  // The file was a recording.
};

class PlanningArguments {
 public:
  CommonArguments common;
  std::string path;
  io::SceneOptions scene_options;
  PropertyArguments properties;
  std::string user;
  std::string goal;

  // `scene` is the first positional argument, and `deadline` says what its default is.
  void declare(OptionTable& table, const OptionSpec& scene, std::string_view deadline);

  // The planner's options, checked.
  [[nodiscard]] planner::Options options() const;

  // The library's `planning` unless others are given.
  [[nodiscard]] planner::Constraints constraints() const;

  // The user has the radius of --radius in it.
  [[nodiscard]] LoadedScene load(Warnings& warnings) const;

  // A scene with nothing in it but what --map and --set add.
  [[nodiscard]] Scene empty_floor(Warnings& warnings) const;

  // The kind of model that says what the others will do. They are `observed` if only their movements are known.
  [[nodiscard]] std::string forecast_kind(const Scene& scene, bool observed) const;

  [[nodiscard]] std::optional<planner::Destination> destination(const Scene& scene) const;

  // That of --speed, or else the one that the user prefers.
  [[nodiscard]] double speed_in(const Scene& scene) const;

 private:
  void declare_walker(OptionTable& table);
  void declare_search(OptionTable& table, std::string_view deadline);

  planner::Options options_;
  std::string model_;
  std::optional<double> speed_;
  std::optional<double> radius_;
  std::optional<double> deadline_milliseconds_;
  std::string speeds_;
  std::string holds_;
};

}  // namespace crowdcheck::cli
