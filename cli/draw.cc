// crowdcheck draw: a scene, a map or a recording as a picture.
#include <filesystem>

#include "cli/arguments.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/reporting.h"
#include "io/drawing.h"
#include "io/files.h"
#include "io/potential_plot.h"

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

  void declare(OptionTable& table) override {
    common_.declare(table);
    table.add({"-o,--output", "FILE", "Where to write the SVG (standard output)"}, output_);
    table.add({"--potential", "", "Draw the law between strangers instead: its potential and force"}, potential_);
    scene_.declare(table);
  }

  ExitCode run(const std::string& /*program*/, const OptionTable& /*table*/) override {
    common_.apply();
    require_no_properties_at(scene_.path, "scene");
    if (common_.json && output_ == "-") throw Error("--json takes standard output, so the picture needs -o FILE");
    Warnings warnings;
    io::Drawing drawing;
    if (potential_) {
      drawing.scene.parameters = scene_.load(warnings).parameters;
    } else {
      drawing = io::read_drawing(io::read_source(scene_.path), scene_.all_options(), common_.seed, warnings);
    }
    require_writable(output_);
    require_name_fits(output_, "draw", "SVG");
    print_warnings(warnings);
    const std::string title = std::filesystem::path(scene_.path).filename();
    write_output(output_, [&](const WritePiece& write) {
      write(potential_ ? io::potential_svg(drawing.scene.parameters) : io::to_svg(drawing, title));
    });
    if (common_.json) print(io::drawing_json(drawing, CROWDCHECK_VERSION, output_, warnings));
    return ExitCode::kDone;
  }

 private:
  CommonArguments common_;
  SceneArguments scene_;
  std::string output_ = "-";
  bool potential_ = false;
};

}  // namespace

std::unique_ptr<Command> make_draw_command() { return std::make_unique<DrawCommand>(); }

}  // namespace crowdcheck::cli
