#include "io/scene/sections/optics.h"

namespace crowdcheck::io {
namespace {

constexpr NumberRange kImageSidePixelRange = {16, 4096};
constexpr NumberRange kIntensityRange = {0, 1};

Distortion read_distortion(const YamlNode& node) {
  node.allow_keys({"k1", "k2", "k3", "p1", "p2"});
  Distortion distortion;
  read_optional_number(node, "k1", {-2, 2}, distortion.k1);
  read_optional_number(node, "k2", {-2, 2}, distortion.k2);
  read_optional_number(node, "k3", {-2, 2}, distortion.k3);
  read_optional_number(node, "p1", {-0.05, 0.05}, distortion.p1);
  read_optional_number(node, "p2", {-0.05, 0.05}, distortion.p2);
  return distortion;
}

ContrastStretch read_contrast(const YamlNode& node) {
  node.allow_keys({"low", "high", "adaptation"});
  ContrastStretch stretch;
  read_optional_number(node, "low", kIntensityRange, stretch.low);
  read_optional_number(node, "high", kIntensityRange, stretch.high);
  read_optional_number(node, "adaptation", {0, 3600}, stretch.adaptation_seconds);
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
  read_optional_number(node, "aberration", {-0.1, 0.1}, optics.aberration);
}

void read_image_sensor(const YamlNode& node, Optics& optics) {
  if (const YamlNode* resolution = node.find("resolution")) {
    const std::span<const YamlNode> sides = resolution->items(2, "[width, height]");
    optics.width = sides[0].whole_number(kImageSidePixelRange);
    optics.height = sides[1].whole_number(kImageSidePixelRange);
  }
  read_optional_number(node, "sensor_width", {0.5, 100}, optics.sensor_mm);
  if (const YamlNode* contrast = node.find("contrast")) optics.contrast = read_contrast(*contrast);
  if (const YamlNode* noise = node.find("noise")) {
    noise->allow_keys({"mean", "deviation"});
    read_optional_number(*noise, "mean", {-1, 1}, optics.noise_mean);
    read_optional_number(*noise, "deviation", kIntensityRange, optics.noise_deviation);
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
    read_optional_number(*detection, "head", {0, kImageSidePixelRange.most}, optics.head_detector.min_head_pixels);
    read_optional_number(*detection, "misses", {0, 1}, optics.head_detector.miss_probability);
    read_optional_number(*detection, "noise", {0, 100}, optics.head_detector.noise_pixels);
  }
  if (const YamlNode* slew = node.find("slew")) {
    constexpr NumberRange kSlewRateRange = {0.01, 1e6};
    slew->allow_keys({"pan", "tilt", "zoom"});
    read_optional_number(*slew, "pan", kSlewRateRange, optics.slew.pan_degrees);
    read_optional_number(*slew, "tilt", kSlewRateRange, optics.slew.tilt_degrees);
    read_optional_number(*slew, "zoom", kSlewRateRange, optics.slew.zoom_degrees);
  }
  return optics;
}

}  // namespace crowdcheck::io
