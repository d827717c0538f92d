// The text formats in which `render` writes what cameras see: the ground truth of frames (boxes.json), a CSV table of
// detections, and the lines of the planner's stream.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "models/sensing/rendering/virtual_camera.h"

namespace crowdcheck::io {

// boxes.json is written in pieces, so that it is never held in memory: the opening, the frames with commas between
// them, and the closing.
std::string boxes_json_opening(const Camera& camera, const sensing::FilmOptions& filming, double fps);
std::string boxes_json_frame(const std::string& file, double time, const sensing::Projection& projection,
                             double mm_per_pixel, std::span<const sensing::BodyAnnotation> annotations);
inline constexpr std::string_view kBoxesJsonClosing = "\n]}\n";

// The table of detections is in the form that `track` reads.
inline constexpr std::string_view kDetectionsHeader = "time,x,y,sensor\n";
std::string detection_rows(double time, const std::string& sensor, std::span<const sensing::HeadDetection> detections);

// These make a line for `plan --stream`. A goal is a point or the name of a zone.
using StreamGoal = std::variant<Vec2, std::string>;
std::string planner_stream_line(double time, const sensing::SolidBody& user, const StreamGoal& goal,
                                std::span<const Vec2> people);

}  // namespace crowdcheck::io
