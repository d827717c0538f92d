// The command `crowdcheck draw`.
#include "app/scenes/draw.h"
#include "cli/command.h"
#include "cli/console.h"
#include "options/shared_options.h"

namespace crowdcheck::cli {
namespace {

class DrawCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"draw",
            "Draw the floor plan, people and routes of a scene, a map or a recording",
            {"examples/corridor.yaml -o corridor.svg", "obsmat.txt --at 647 --map map.xml -o eth.svg",
             "examples/keep_right.yaml --potential -o diamond.svg"}};
  }

  void declare(options::OptionTable& table) override {
    options::declare_settings(table, request_.settings, json_);
    table.add({"-o,--output", "FILE", "Where to write the SVG (standard output)"}, request_.output);
    table.add({"--potential", "", "Draw the potential and force of the law between strangers instead"},
              request_.potential);
    options::declare_scene(table, request_.scene);
  }

  ExitCode run(const Invocation& call) override {
    if (json_ && request_.output == "-") throw Error("--json takes standard output, so the picture needs -o FILE");
    const app::DrawResult result = app::draw(request_, call.context);
    if (json_) print(report::drawing_json(result.drawing, CROWDCHECK_VERSION, request_.output, result.warnings));
    return ExitCode::kDone;
  }

 private:
  app::DrawRequest request_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_draw_command() { return std::make_unique<DrawCommand>(); }

}  // namespace crowdcheck::cli
