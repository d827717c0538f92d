// Builds the models and properties of each row of a check from its request.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "app/checking/check.h"
#include "app/checking/check_identity.h"
#include "app/checking/sweep_grid.h"
#include "io/files/inputs.h"

namespace crowdcheck::app {

class CheckInputs {
 public:
  // Each scene and property file is read only once, since a pipe cannot be read again. `request` outlives this.
  explicit CheckInputs(const CheckRequest& request);

  // Builds the models and properties of a row, and returns the warnings about them. Throws Error.
  Warnings prepare(const GridRow& row);

  // These describe the row that was prepared last.
  [[nodiscard]] CheckSubject subject() const;
  [[nodiscard]] const std::vector<logic::Property>& properties() const { return properties_; }
  [[nodiscard]] const Scene& scene() const { return scene_.scene; }
  [[nodiscard]] const Scene* baseline_scene() const { return baseline_ ? &baseline_->scene : nullptr; }
  [[nodiscard]] report::CheckReport empty_report() const;

 private:
  struct ModelledScene {
    SceneRequest request;
    std::shared_ptr<const Source> source;
    Scene scene = {};
    std::unique_ptr<CrowdModel> model = nullptr;

    void load(const std::vector<std::string>& overrides, Warnings& warnings);
  };

  void load_scenes(const std::vector<std::string>& overrides, Warnings& warnings);
  void compare_with_baseline(logic::ParseOptions options, Warnings& warnings);
  [[nodiscard]] report::CheckedScene describe(const ModelledScene& modelled) const;

  const CheckRequest& request_;
  Warnings decoding_warnings_;
  io::DecodingWarningScope decoding_{decoding_warnings_};  // It comes before the scenes, which the constructor reads.
  ModelledScene scene_;
  std::optional<ModelledScene> baseline_;
  std::optional<std::vector<std::string>> loaded_overrides_;
  PropertySources sources_;
  std::vector<logic::Property> properties_;
};

}  // namespace crowdcheck::app
