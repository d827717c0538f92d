#include "io/camera/camera_formats.h"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "io/files/delimited_text.h"

namespace crowdcheck::io {
namespace {

using CameraJson = nlohmann::ordered_json;

constexpr int kBoxesFormat = 1;
constexpr double kHundredths = 1e2;
constexpr double kTenThousandths = 1e4;

// Rounds to a multiple of 1 / `parts`. Adding zero turns -0 into 0.
double round_to_fraction(double parts, double value) { return std::round(value * parts) / parts + 0.0; }

CameraJson rounded_point_json(Vec2 at) {
  return {round_to_fraction(kTenThousandths, at.x), round_to_fraction(kTenThousandths, at.y)};
}

std::string compact_json(const CameraJson& value) {
  return value.dump(-1, ' ', false, CameraJson::error_handler_t::replace);
}

CameraJson box_json(const sensing::BodyAnnotation& annotation) {
  const auto to_hundredths = [](double value) { return round_to_fraction(kHundredths, value); };
  const sensing::SolidBody& body = *annotation.body;
  return {{"id", body.id},
          {"kind", body.head ? "person" : "object"},
          {"group", body.group.empty() ? CameraJson() : CameraJson(body.group)},
          {"at", rounded_point_json(body.position)},
          {"box",
           {to_hundredths(annotation.box.low.x), to_hundredths(annotation.box.low.y),
            to_hundredths(annotation.box.high.x), to_hundredths(annotation.box.high.y)}},
          {"visible", to_hundredths(annotation.visible_fraction)},
          {"head", to_hundredths(annotation.head_pixels)},
          {"detectable", annotation.detectable}};
}

}  // namespace

std::string boxes_json_opening(const Camera& camera, const sensing::FilmOptions& filming, double fps) {
  const auto [k1, k2, k3, p1, p2] = camera.optics.distortion;
  std::string text = compact_json({{"format", kBoxesFormat},
                                   {"camera", camera.name},
                                   {"seed", filming.seed},
                                   {"run", filming.run.run},
                                   {"branches", format_branches(filming.run.branches)},
                                   {"fps", fps},
                                   {"resolution", {camera.optics.width, camera.optics.height}},
                                   {"distortion", {{"k1", k1}, {"k2", k2}, {"k3", k3}, {"p1", p1}, {"p2", p2}}}});
  text.pop_back();
  return text + R"(,"frames":[)";
}

std::string boxes_json_frame(const std::string& file, double time, const sensing::Projection& projection,
                             double mm_per_pixel, std::span<const sensing::BodyAnnotation> annotations) {
  const auto degrees = [](double angle) { return round_to_fraction(kTenThousandths, angle * 180 / std::numbers::pi); };
  const sensing::Viewpoint& viewpoint = projection.viewpoint();
  CameraJson boxes = CameraJson::array();
  for (const sensing::BodyAnnotation& annotation : annotations) boxes.push_back(box_json(annotation));
  return compact_json({{"file", file},
                       {"time", time},
                       {"at", rounded_point_json(viewpoint.eye.xy)},
                       {"height", viewpoint.eye.z},
                       {"pan", degrees(viewpoint.pan)},
                       {"tilt", degrees(viewpoint.tilt)},
                       {"field_of_view", degrees(viewpoint.field_of_view)},
                       {"focal_length", round_to_fraction(kTenThousandths, projection.focal_pixels() * mm_per_pixel)},
                       {"focal_pixels", round_to_fraction(kTenThousandths, projection.focal_pixels())},
                       {"boxes", boxes}});
}

std::string detection_rows(double time, const std::string& sensor, std::span<const sensing::HeadDetection> detections) {
  std::string rows;
  for (const sensing::HeadDetection& detection : detections) {
    rows += fmt::format("{},{},{},{}\n", time, round_to_fraction(kTenThousandths, detection.position.x),
                        round_to_fraction(kTenThousandths, detection.position.y), encode_name_cell(sensor));
  }
  return rows;
}

std::string planner_stream_line(double time, const sensing::SolidBody& user, const StreamGoal& goal,
                                std::span<const Vec2> people) {
  CameraJson others = CameraJson::array();
  for (const Vec2 at : people) others.push_back({{"at", rounded_point_json(at)}});
  const auto* point = std::get_if<Vec2>(&goal);
  return compact_json(
             {{"time", time},
              {"user", {{"at", rounded_point_json(user.position)}, {"velocity", rounded_point_json(user.velocity)}}},
              {"goal", point != nullptr ? rounded_point_json(*point) : CameraJson(std::get<std::string>(goal))},
              {"people", others}}) +
         '\n';
}

}  // namespace crowdcheck::io
