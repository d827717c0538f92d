#include "cli/load.h"

#include <utility>

#include "cli/arguments.h"
#include "models/crowd_model.h"

namespace crowdcheck::cli {
namespace {

class LoadCommand final : public Command {
 public:
  explicit LoadCommand(std::function<void(std::span<const logic::Property>)> take) : take_(std::move(take)) {}

  [[nodiscard]] CommandHelp help() const override { return {"load", "Read a scene", {}}; }

  void declare(OptionTable& table) override {
    common_.declare(table);
    scene_.declare(table);
    if (take_) properties_.declare(table);
  }

  ExitCode run(const std::string& /*program*/, const OptionTable& /*table*/) override {
    require_no_properties_at(scene_.path, "scene");
    Warnings repeated_at_each_use;
    const Scene scene = scene_.load(repeated_at_each_use);
    if (take_) {
      properties_.require_some();
      take_(properties_.parse(make_model(scene, repeated_at_each_use)->vocabulary()));
    }
    return ExitCode::kDone;
  }

 private:
  std::function<void(std::span<const logic::Property>)> take_;
  CommonArguments common_;
  SceneArguments scene_;
  PropertyArguments properties_;
};

}  // namespace

std::unique_ptr<Command> make_load_command(std::function<void(std::span<const logic::Property>)> take) {
  return std::make_unique<LoadCommand>(std::move(take));
}

}  // namespace crowdcheck::cli
