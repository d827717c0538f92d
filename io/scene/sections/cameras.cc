// Reads the `cameras` section of a scene.
#include "models/sensing/cameras/camera_network.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "io/files/delimited_text.h"
#include "io/scene/sections/optics.h"
#include "io/scene/sections/sections.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kMaxCameras = 256;
constexpr NumberRange kFieldOfViewRange = {1, 170};

void read_field_of_view(const YamlNode& node, Camera& camera) {
  double& field = camera.pose.field_of_view;
  read_optional_number(node, "field_of_view", kFieldOfViewRange, field);
  if (const std::optional<double> focal = camera.optics.focal_mm) {
    if (node.find("field_of_view") != nullptr) {
      throw Error(camera.optics.focal_where, "give a camera a 'field_of_view' or a 'focal_length', not both");
    }
    field = 2 * std::atan(camera.optics.sensor_mm / (2 * *focal)) * 180 / std::numbers::pi;
  }
  camera.zoom = {field, field};
  const YamlNode* zoom = node.find("zoom");
  if (zoom == nullptr || camera.type != Camera::Type::kPtz) return;
  const std::span<const YamlNode> limits = zoom->items(2, "[narrowest, widest], in degrees");
  camera.zoom = {limits[0].number(kFieldOfViewRange), limits[1].number(kFieldOfViewRange)};
  if (field < camera.zoom.least || field > camera.zoom.most) {
    throw Error(zoom->where, fmt::format("'zoom' is [narrowest, widest], and must include the camera's field of view "
                                         "of {:g} degrees",
                                         field));
  }
}

// A camera may keep the keys of another type, so that --set can change its type alone.
Camera read_camera(const YamlNode& node, size_t number) {
  node.allow_keys({"name", "type", "at", "height", "pan", "tilt", "field_of_view", "range", "zoom", "pan_range",
                   "speed", "optics"});
  Camera camera;
  camera.where = node.where;
  const YamlNode* name = node.find("name");
  camera.name = name != nullptr ? name->single_line() : fmt::format("camera{}", number);
  if (const YamlNode* type = node.find("type")) {
    camera.type = static_cast<Camera::Type>(type->choice(std::vector<std::string>{"fixed", "ptz", "drone"}));
  }
  CameraPose& pose = camera.pose;
  if (camera.type == Camera::Type::kDrone) pose = {.position = {}, .height = 7, .tilt = 90};
  const std::span<const YamlNode> at = node.require("at", "a camera").items(2, "a point [x, y]");
  pose.position = {at[0].number(kCoordinateRange), at[1].number(kCoordinateRange)};
  read_optional_number(node, "height", {0.1, 1000}, pose.height);
  read_optional_number(node, "pan", {-360, 360}, pose.pan);
  read_optional_number(node, "tilt", {0, 90}, pose.tilt);
  read_optional_number(node, "range", {0.1, 1e4}, camera.range);
  read_optional_number(node, "pan_range", {0, 360}, camera.pan_range);
  read_optional_number(node, "speed", {0, 100}, camera.speed);
  if (const YamlNode* optics = node.find("optics")) camera.optics = read_optics(*optics);
  read_field_of_view(node, camera);
  if (camera.range <= pose.height) {
    throw Error(node.where, fmt::format("camera {} cannot see the floor: its 'range' of {:g} m is measured from the "
                                        "lens, and must exceed its 'height' of {:g} m",
                                        quote_for_message(camera.name), camera.range, pose.height));
  }
  return camera;
}

std::vector<Camera> read_camera_list(const YamlNode& node, const Scene& scene) {
  if (node.items().empty() || node.items().size() > kMaxCameras) {
    throw Error(node.where, fmt::format("'devices' must list 1 to {} cameras", kMaxCameras));
  }
  std::vector<Camera> devices;
  devices.reserve(node.items().size());
  for (const YamlNode& item : node.items()) {
    Camera camera = read_camera(item, devices.size() + 1);
    if (std::ranges::count(devices, camera.name, &Camera::name) > 0) {
      throw Error(item.where, fmt::format("two cameras are called {}", quote_for_message(camera.name)));
    }
    if (std::ranges::any_of(scene.obstacles,
                            [&](const Shape& shape) { return contains(shape, camera.pose.position); })) {
      throw Error(item.where, fmt::format("camera {} is in an obstacle, which hides everything; put it just outside",
                                          quote_for_message(camera.name)));
    }
    devices.push_back(std::move(camera));
  }
  return devices;
}

Shape read_watched_area(const YamlNode* node, const Scene& scene, std::span<const Camera> devices) {
  if (node != nullptr && node->kind != YamlNode::Kind::kScalar) return read_shape(*node);
  if (node != nullptr) return scene.zones[require_zone_index(node->single_line(), node->where, scene.zones)].shape;
  Box box = {devices[0].pose.position, devices[0].pose.position};
  for (const Camera& camera : devices) {
    box.extend_to(camera.pose.position - Vec2{camera.range, camera.range});
    box.extend_to(camera.pose.position + Vec2{camera.range, camera.range});
  }
  return rectangle(box.low, box.high);
}

void read_camera_grid(const YamlNode& node, CameraNetwork& cameras) {
  read_optional_number(node, "cell", {0.05, 1000}, cameras.cell_metres);
  const Box box = bounds(cameras.area);
  const auto cells_in = [&](double length) { return std::max(1.0, std::ceil(length / cameras.cell_metres - 1e-6)); };
  const double columns = cells_in(box.high.x - box.low.x);
  const double rows = cells_in(box.high.y - box.low.y);
  if (columns * rows > kMaxCameraCells) {
    const YamlNode* cell = node.find("cell");
    throw Error(cell != nullptr ? cell->where : node.key_where,
                fmt::format("the cameras' grid would have {:.0f} by {:.0f} cells, and the limit is {} in all; give a "
                            "larger 'cell' or a smaller 'area'",
                            columns, rows, kMaxCameraCells));
  }
  cameras.corner = box.low;
  cameras.columns = static_cast<int>(columns);
  cameras.rows = static_cast<int>(rows);
  for (const Camera& camera : cameras.devices) {
    if (camera.type == Camera::Type::kDrone && !box.intersects({camera.pose.position, camera.pose.position})) {
      throw Error(camera.where,
                  fmt::format("drone {} must start over the cameras' 'area'", quote_for_message(camera.name)));
    }
  }
}

void read_camera_policy(const YamlNode& node, CameraNetwork& cameras) {
  read_optional_number(node, "alpha", {0, 1}, cameras.alpha);
  read_optional_number(node, "memory", {0.001, 1e6}, cameras.memory_seconds);
  read_optional_number(node, "crowded", {1, 1e4}, cameras.people_per_full_cell);
  read_optional_number(node, "threshold", {0, 1}, cameras.threshold);
  cameras.people_threshold = cameras.threshold;
  read_optional_number(node, "people_threshold", {0, 1}, cameras.people_threshold);
  read_optional_number(node, "interval", {0.001, 3600}, cameras.interval_seconds);
  if (const YamlNode* window = node.find("window")) {
    cameras.window_cells = window->whole_number({1, kMaxCameraWindow});
    if (cameras.window_cells % 2 == 0) window->refuse("an odd number of cells");
  }
  if (const YamlNode* gap = node.find("gap")) {
    cameras.shortfall_only = gap->choice(std::vector<std::string>{"absolute", "shortfall"}) == 1;
  }
  if (const YamlNode* seed = node.find("seed")) cameras.seed = seed->whole_number({0, 1e9});
}

}  // namespace

std::shared_ptr<const CameraNetwork> read_cameras(const YamlNode& node, const Scene& scene) {
  if (node.kind == YamlNode::Kind::kScalar && node.text == "none") return nullptr;
  if (node.kind != YamlNode::Kind::kMap) node.refuse("a map, with the list of cameras under 'devices'");
  node.allow_keys({"devices", "area", "cell", "alpha", "memory", "crowded", "threshold", "people_threshold", "interval",
                   "window", "gap", "seed"});
  auto cameras = std::make_shared<CameraNetwork>();
  cameras->devices = read_camera_list(node.require("devices", "'cameras'"), scene);
  cameras->area = read_watched_area(node.find("area"), scene, cameras->devices);
  read_camera_grid(node, *cameras);
  read_camera_policy(node, *cameras);
  return cameras;
}

}  // namespace crowdcheck::io
