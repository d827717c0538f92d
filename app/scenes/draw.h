// The job `draw`: writes a picture of a scene, a map or a recording as SVG.
#pragma once

#include <string>

#include "app/common/job_context.h"
#include "app/common/run_settings.h"
#include "app/common/scene_request.h"
#include "report/svg/drawing.h"

namespace crowdcheck::app {

struct DrawRequest {
  RunSettings settings;
  SceneRequest scene;
  std::string output = "-";
  bool potential = false;  // Draws the potential and force of the scene's law between strangers, and not its floor.
};

struct DrawResult {
  report::Drawing drawing;
  Warnings warnings;
};

// Throws Error or Interrupted.
DrawResult draw(const DrawRequest& request, JobContext& context);

}  // namespace crowdcheck::app
