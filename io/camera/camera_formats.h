// The text formats in which `render` writes what cameras see: the ground truth of frames (boxes.json), a CSV table of
// detections, and the lines of the planner's stream.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "models/sensing/virtual_camera.h"

namespace crowdcheck::io {

// boxes.json is written in pieces, so that it is never held in memory: the opening, the frames with commas between
// them, and the closing.
std::string boxes_opening(const Camera& camera, const sensing::Filming& filming, double fps);
std::string boxes_of_frame(const std::string& file, double time, const sensing::Projection& projection,
                           double mm_a_pixel, std::span<const sensing::FigureInView> figures);
inline constexpr std::string_view kBoxesClosing = "\n]}\n";

// The table of detections is in the form that `track` reads.
inline constexpr std::string_view kDetectionsHeading = "time,x,y,sensor\n";
std::string detection_rows(double time, const std::string& sensor, std::span<const sensing::HeadDetection> detections);

// These make a line for `plan --stream`. A goal is a point or the name of a zone.
using StreamGoal = std::variant<Vec2, std::string>;
std::string camera_view_line(double time, const sensing::Figure& user, const StreamGoal& goal,
                             std::span<const Vec2> people);

}  // namespace crowdcheck::io
