#include "app/scenes/draw.h"

#include <filesystem>

#include "app/common/outputs.h"
#include "app/common/validation.h"
#include "io/files/files.h"
#include "io/files/inputs.h"
#include "report/svg/potential_plot.h"

namespace crowdcheck::app {

DrawResult draw(const DrawRequest& request, JobContext& context) {
  apply(request.settings);
  const SceneRequest& scene = request.scene;
  require_not_properties(scene.path, "scene");
  DrawResult result;
  const io::DecodingWarningScope decoding(result.warnings);
  report::Drawing& drawing = result.drawing;
  if (request.potential) {
    drawing.scene.parameters = load_scene(scene, result.warnings).parameters;
  } else {
    drawing =
        report::read_drawing(io::read_source(scene.path), scene.all_options(), request.settings.seed, result.warnings);
  }
  require_writable(request.output);
  require_name_fits(request.output, "draw", "SVG");
  context.warn(result.warnings);
  const std::string title = std::filesystem::path(scene.path).filename();
  write_output(request.output, context, [&](const WritePiece& write) {
    write(request.potential ? report::potential_svg(drawing.scene.parameters) : report::to_svg(drawing, title));
  });
  return result;
}

}  // namespace crowdcheck::app
