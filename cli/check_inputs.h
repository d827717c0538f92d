// From the arguments of `check` to the models and properties of a row.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/arguments.h"
#include "cli/checking.h"
#include "cli/statistics_arguments.h"
#include "cli/sweep_grid.h"

namespace crowdcheck::cli {

struct CheckArguments {
  CommonArguments common;
  SceneArguments scene;
  PropertyArguments properties;
  StatisticsArguments statistics;
  std::string baseline;
  std::vector<std::string> baseline_overrides;
  bool warn_unfamiliar = false;
};

class CheckInputs {
 public:
  // Reads the scenes and property files once, since a pipe cannot be read again. `arguments` and `table` outlive it.
  CheckInputs(const CheckArguments& arguments, const OptionTable& table, std::string program);

  // Turns to a row, and returns what there is to say about it. Throws Error.
  Warnings prepare(const GridRow& row);

  // These are of the row that was prepared last.
  [[nodiscard]] Question question() const;
  [[nodiscard]] const std::vector<logic::Property>& properties() const { return properties_; }
  [[nodiscard]] const Scene& scene() const { return scene_.scene; }
  [[nodiscard]] const Scene* baseline_scene() const { return baseline_ ? &baseline_->scene : nullptr; }
  [[nodiscard]] io::CheckReport empty_report() const;

 private:
  struct Setting {
    std::string path;
    std::shared_ptr<const Source> source;
    io::SceneOptions options;
    Scene scene;
    std::unique_ptr<CrowdModel> model;

    void load(Warnings& warnings);
  };

  void load_scenes(const std::vector<std::string>& overrides, Warnings& warnings);
  void compare_with_baseline(logic::ParseOptions options, Warnings& warnings);
  [[nodiscard]] io::CheckedScene checked(const Setting& setting) const;

  const CheckArguments& arguments_;
  const OptionTable& table_;
  std::string program_;
  Setting scene_;
  std::optional<Setting> baseline_;
  std::optional<std::vector<std::string>> loaded_overrides_;
  std::vector<std::shared_ptr<const Source>> sources_;
  std::vector<logic::Property> properties_;
};

}  // namespace crowdcheck::cli
