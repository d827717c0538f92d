// The command `crowdcheck render`.
#include "app/scenes/render.h"
#include "cli/command.h"
#include "cli/console.h"
#include "options/shared_options.h"

namespace crowdcheck::cli {
namespace {

class RenderCommand final : public Command {
 public:
  [[nodiscard]] CommandHelp help() const override {
    return {"render",
            "Write what a scene's cameras see of one run, as PNG frames or as detections",
            {"examples/lobby.yaml --camera door --duration 2 --draw-boxes -o frames",
             "examples/lobby.yaml --format detections -o detections.csv",
             "examples/lobby.yaml --format stream --user ada"}};
  }

  void declare(options::OptionTable& table) override {
    options::declare_settings(table, request_.settings, json_);
    table.add({"--camera", "NAME", "A camera of the scene; may be repeated for detections (all cameras)"},
              request_.cameras);
    table.add({"--format", "NAME", "What to write: frames, detections for track, or stream for plan --stream (frames)"},
              format_);
    table.add({"--frame-rate", "N", "Frames a second, as nearly as the scene's time step allows (10)"},
              request_.frame_rate);
    options::declare_run_selection(table, request_.run);
    table.add({"--draw-boxes", "", "Draw the ground-truth boxes on the frames"}, request_.draw_boxes);
    table.add({"--user", "NAME", "The person of the scene for whom the stream is made"}, request_.user);
    table.add({"-o,--output", "PATH", "The folder for frames, or the file for other formats (standard output)"},
              request_.output);
    options::declare_scene(table, request_.scene);
  }

  ExitCode run(const Invocation& call) override {
    request_.format = app::render_format_named(format_);
    if (json_ && request_.output == "-" && request_.format != app::RenderFormat::kFrames) {
      throw Error("--json takes standard output, so the detections need -o FILE");
    }
    const report::RenderReport report = app::render(request_, call.context);
    if (json_) print(report::to_json(report));
    return ExitCode::kDone;
  }

 private:
  app::RenderRequest request_;
  bool json_ = false;
  std::string format_ = "frames";
};

}  // namespace

std::unique_ptr<Command> make_render_command() { return std::make_unique<RenderCommand>(); }

}  // namespace crowdcheck::cli
