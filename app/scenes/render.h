// The job `render`: writes what a scene's cameras see of one run, as pictures or as detections.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/common/job_context.h"
#include "app/common/run_settings.h"
#include "app/common/scene_request.h"
#include "app/scenes/run_selection.h"
#include "report/simulation/render_report.h"

namespace crowdcheck::app {

enum class RenderFormat {
  kFrames,      // A folder of PNG files, with their ground truth.
  kDetections,  // A table that `track` reads.
  kStream,      // The lines that the planner's stream reads.
};

// Throws Error unless the name is "frames", "detections" or "stream".
RenderFormat render_format_named(const std::string& name);

struct RenderRequest {
  static constexpr double kDefaultFrameRate = 10;

  RunSettings settings;
  SceneRequest scene;
  RunSelection run;
  std::vector<std::string> cameras;  // If none is named, all of the scene's are used.
  RenderFormat format = RenderFormat::kFrames;
  std::optional<double> frame_rate;  // It is met as nearly as the scene's time step allows.
  bool draw_boxes = false;           // Draws the ground-truth boxes on the frames.
  std::string user;                  // A stream is made for this person of the scene.
  std::string output = "-";          // This is a folder for frames, and otherwise a file.
};

// Throws Error or Interrupted.
report::RenderReport render(const RenderRequest& request, JobContext& context);

}  // namespace crowdcheck::app
