#include "io/camera/camera_formats.h"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "io/table.h"

namespace crowdcheck::io {
namespace {

using CameraJson = nlohmann::ordered_json;

constexpr int kBoxesFormat = 1;
constexpr double kHundredths = 1e2;
constexpr double kTenThousandths = 1e4;

// Rounds to a multiple of 1 / `parts`. Adding zero turns -0 into 0.
double rounded_to(double parts, double value) { return std::round(value * parts) / parts + 0.0; }

CameraJson filmed_place_json(Vec2 at) { return {rounded_to(kTenThousandths, at.x), rounded_to(kTenThousandths, at.y)}; }

std::string unbroken_json(const CameraJson& value) {
  return value.dump(-1, ' ', false, CameraJson::error_handler_t::replace);
}

CameraJson box_json(const sensing::FigureInView& seen) {
  const auto fine = [](double value) { return rounded_to(kHundredths, value); };
  const sensing::Figure& figure = *seen.figure;
  return {{"id", figure.id},
          {"kind", figure.head ? "person" : "object"},
          {"group", figure.group.empty() ? CameraJson() : CameraJson(figure.group)},
          {"at", filmed_place_json(figure.at)},
          {"box", {fine(seen.box.low.x), fine(seen.box.low.y), fine(seen.box.high.x), fine(seen.box.high.y)}},
          {"visible", fine(seen.visible)},
          {"head", fine(seen.head_pixels)},
          {"detectable", seen.detectable}};
}

}  // namespace

std::string boxes_opening(const Camera& camera, const sensing::Filming& filming, double fps) {
  const auto [k1, k2, k3, p1, p2] = camera.optics.distortion;
  std::string text = unbroken_json({{"format", kBoxesFormat},
                                    {"camera", camera.name},
                                    {"seed", filming.seed},
                                    {"run", filming.run.run},
                                    {"branches", branches_text(filming.run.branches)},
                                    {"fps", fps},
                                    {"resolution", {camera.optics.width, camera.optics.height}},
                                    {"distortion", {{"k1", k1}, {"k2", k2}, {"k3", k3}, {"p1", p1}, {"p2", p2}}}});
  text.pop_back();
  return text + R"(,"frames":[)";
}

std::string boxes_of_frame(const std::string& file, double time, const sensing::Projection& projection,
                           double mm_a_pixel, std::span<const sensing::FigureInView> figures) {
  const auto degrees = [](double angle) { return rounded_to(kTenThousandths, angle * 180 / std::numbers::pi); };
  const sensing::Aim& aim = projection.aim();
  CameraJson boxes = CameraJson::array();
  for (const sensing::FigureInView& seen : figures) boxes.push_back(box_json(seen));
  return unbroken_json({{"file", file},
                        {"time", time},
                        {"at", filmed_place_json(aim.eye.floor)},
                        {"height", aim.eye.z},
                        {"pan", degrees(aim.pan)},
                        {"tilt", degrees(aim.tilt)},
                        {"field_of_view", degrees(aim.fov)},
                        {"focal_length", rounded_to(kTenThousandths, projection.focal_pixels() * mm_a_pixel)},
                        {"focal_pixels", rounded_to(kTenThousandths, projection.focal_pixels())},
                        {"boxes", boxes}});
}

std::string detection_rows(double time, const std::string& sensor, std::span<const sensing::HeadDetection> detections) {
  std::string rows;
  for (const sensing::HeadDetection& detection : detections) {
    rows += fmt::format("{},{},{},{}\n", time, rounded_to(kTenThousandths, detection.at.x),
                        rounded_to(kTenThousandths, detection.at.y), name_cell(sensor));
  }
  return rows;
}

std::string camera_view_line(double time, const sensing::Figure& user, const StreamGoal& goal,
                             std::span<const Vec2> people) {
  CameraJson others = CameraJson::array();
  for (const Vec2 at : people) others.push_back({{"at", filmed_place_json(at)}});
  const auto* point = std::get_if<Vec2>(&goal);
  return unbroken_json(
             {{"time", time},
              {"user", {{"at", filmed_place_json(user.at)}, {"velocity", filmed_place_json(user.velocity)}}},
              {"goal", point != nullptr ? filmed_place_json(*point) : CameraJson(std::get<std::string>(goal))},
              {"people", others}}) +
         '\n';
}

}  // namespace crowdcheck::io
