// The texts that `render` writes.
#pragma once

#include "io/report.h"
#include "models/sensing/virtual_camera.h"

namespace crowdcheck::io {

// boxes.json is written in pieces, so that it is never held in memory: the opening, the frames with commas between
// them, and the closing.
std::string boxes_opening(const Camera& camera, const sensing::Filming& filming, double fps);
std::string boxes_of_frame(const std::string& file, double time, const sensing::Projection& projection,
                           double mm_a_pixel, std::span<const sensing::FigureInView> figures);
inline constexpr std::string_view kBoxesClosing = "\n]}\n";

// What `track` reads.
inline constexpr std::string_view kDetectionsHeading = "time,x,y,sensor\n";
std::string detection_rows(double time, const std::string& sensor, std::span<const sensing::HeadDetection> detections);

// A line for `plan --stream`. A goal is a point or the name of a zone.
using StreamGoal = std::variant<Vec2, std::string>;
std::string camera_view_line(double time, const sensing::Figure& user, const StreamGoal& goal,
                             std::span<const Vec2> people);

struct RenderReport {
  Provenance provenance;
  uint64_t run = 0;
  double duration = 0;
  double fps = 0;
  std::vector<std::string> cameras;
  int64_t frames = 0;
  std::optional<uint64_t> detections;
  std::string output;
  Warnings warnings;
};

std::string to_json(const RenderReport& report);

}  // namespace crowdcheck::io
