#include "io/scene/optics.h"

namespace crowdcheck::io {
namespace {

constexpr Range kSideInPixels = {16, 4096};
constexpr Range kShareOfWhite = {0, 1};

Distortion read_distortion(const YamlNode& node) {
  node.allow_keys({"k1", "k2", "k3", "p1", "p2"});
  Distortion distortion;
  take_number(node, "k1", {-2, 2}, distortion.k1);
  take_number(node, "k2", {-2, 2}, distortion.k2);
  take_number(node, "k3", {-2, 2}, distortion.k3);
  take_number(node, "p1", {-0.05, 0.05}, distortion.p1);
  take_number(node, "p2", {-0.05, 0.05}, distortion.p2);
  return distortion;
}

ContrastStretch read_contrast(const YamlNode& node) {
  node.allow_keys({"low", "high", "adaptation"});
  ContrastStretch stretch;
  take_number(node, "low", kShareOfWhite, stretch.low);
  take_number(node, "high", kShareOfWhite, stretch.high);
  take_number(node, "adaptation", {0, 3600}, stretch.adaptation_seconds);
  if (stretch.low >= stretch.high) throw Error(node.where, "the 'low' of 'contrast' must be below its 'high'");
  return stretch;
}

void read_lens(const YamlNode& node, Optics& optics) {
  if (const YamlNode* focal = node.find("focal_length")) {
    optics.focal_mm = focal->number({0.5, 2000});
    optics.focal_where = focal->where;
  }
  if (const YamlNode* distortion = node.find("distortion")) optics.distortion = read_distortion(*distortion);
  if (const YamlNode* aperture = node.find("f_number")) optics.f_number = aperture->number({0.5, 64});
  if (const YamlNode* focus = node.find("focus")) {
    if (!optics.f_number) throw Error(focus->key_where, "'focus' needs an 'f_number': without one all is sharp");
    optics.focus_metres = focus->number({0.1, 1e6});
  }
  take_number(node, "aberration", {-0.1, 0.1}, optics.aberration);
}

void read_image_sensor(const YamlNode& node, Optics& optics) {
  if (const YamlNode* resolution = node.find("resolution")) {
    const std::span<const YamlNode> sides = resolution->items(2, "[width, height]");
    optics.width = sides[0].whole_number(kSideInPixels);
    optics.height = sides[1].whole_number(kSideInPixels);
  }
  take_number(node, "sensor_width", {0.5, 100}, optics.sensor_mm);
  if (const YamlNode* contrast = node.find("contrast")) optics.contrast = read_contrast(*contrast);
  if (const YamlNode* noise = node.find("noise")) {
    noise->allow_keys({"mean", "deviation"});
    take_number(*noise, "mean", {-1, 1}, optics.noise_mean);
    take_number(*noise, "deviation", kShareOfWhite, optics.noise_deviation);
  }
}

}  // namespace

Optics read_optics(const YamlNode& node) {
  node.allow_keys({"resolution", "sensor_width", "focal_length", "distortion", "f_number", "focus", "aberration",
                   "contrast", "noise", "detection", "slew"});
  Optics optics;
  read_lens(node, optics);
  read_image_sensor(node, optics);
  if (const YamlNode* detection = node.find("detection")) {
    detection->allow_keys({"head", "misses", "noise"});
    take_number(*detection, "head", {0, kSideInPixels.most}, optics.detecting.head_pixels);
    take_number(*detection, "misses", {0, 1}, optics.detecting.misses);
    take_number(*detection, "noise", {0, 100}, optics.detecting.noise_pixels);
  }
  if (const YamlNode* slew = node.find("slew")) {
    constexpr Range kDegreesASecond = {0.01, 1e6};
    slew->allow_keys({"pan", "tilt", "zoom"});
    take_number(*slew, "pan", kDegreesASecond, optics.slew.pan_degrees);
    take_number(*slew, "tilt", kDegreesASecond, optics.slew.tilt_degrees);
    take_number(*slew, "zoom", kDegreesASecond, optics.slew.zoom_degrees);
  }
  return optics;
}

}  // namespace crowdcheck::io
