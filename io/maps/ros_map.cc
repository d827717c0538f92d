#include "io/maps/ros_map.h"

#include "base/text/text.h"
#include "io/files/delimited_text.h"
#include "io/maps/image.h"
#include "io/maps/outline_tracing.h"

namespace crowdcheck::io {
namespace {

enum class RosMapMode { kTrinary, kScale, kRaw };

struct OccupancyRule {
  RosMapMode mode = RosMapMode::kTrinary;
  bool negate = false;
  double threshold = 0.65;

  // map_server averages the opacity in as a fourth channel in trinary mode. In scale mode, any transparency marks a
  // pixel as unknown.
  [[nodiscard]] bool is_occupied(double grey, std::optional<uint8_t> opacity) const {
    if (mode == RosMapMode::kRaw) return grey <= 100 && grey / 100 > threshold;
    if (opacity && mode == RosMapMode::kScale && *opacity < 255) return false;
    if (opacity && mode == RosMapMode::kTrinary) grey = (3 * grey + *opacity) / 4;
    return (negate ? grey : 255 - grey) / 255 > threshold;
  }
};

OccupancyRule read_occupancy_rule(const YamlNode& root) {
  OccupancyRule rule;
  if (const YamlNode* mode = root.find("mode")) {
    rule.mode = static_cast<RosMapMode>(mode->choice(std::vector<std::string>{"trinary", "scale", "raw"}));
  }
  if (const YamlNode* negate = root.find("negate")) {
    const std::string word = lower_case(negate->single_line());
    if (word != "0" && word != "1" && word != "false" && word != "true") negate->refuse("0 or 1");
    rule.negate = word == "1" || word == "true";
  }
  if (const YamlNode* occupied = root.find("occupied_thresh")) rule.threshold = occupied->number({0, 1});
  if (const YamlNode* free = root.find("free_thresh"); free != nullptr && free->number({0, 1}) > rule.threshold) {
    throw Error(free->where, "'free_thresh' must not be above 'occupied_thresh'");
  }
  return rule;
}

}  // namespace

bool looks_like_ros_map(const Source& source) {
  const auto has_key = [&](std::string_view key) {
    const size_t start = source.text.find(key);
    const size_t next = start != std::string::npos ? source.text.find_first_not_of("\"' ", start + key.size()) : start;
    return next != std::string::npos && source.text[next] == ':';
  };
  return has_key("image") || has_key("resolution");
}

bool has_ros_map_keys(const Source& source) {
  constexpr size_t kInspectedBytes = 8192;
  std::string keys;
  for (RowReader line(std::make_shared<const Source>(Source{"", source.text.substr(0, kInspectedBytes)}), 0, '\n');
       line.next();) {
    keys.append(line.cell(0)) += '\n';
  }
  return keys.find("origin") != std::string::npos && looks_like_ros_map({"", keys});
}

// Unknown keys are accepted, since the tools that write these files add their own.
FloorMap read_ros_map(const std::shared_ptr<const Source>& source) {
  const YamlNode root = parse_yaml(source);
  const OccupancyRule rule = read_occupancy_rule(root);
  const auto [image, frame] =
      read_georeferenced_image(root, std::filesystem::path(source->name).parent_path(), "a ROS map");
  OccupancyBitmap bitmap = {image.columns, image.rows, std::vector<uint8_t>(image.grey.size())};
  for (size_t k = 0; k < image.grey.size(); ++k) {
    const auto opacity = image.opacity.empty() ? std::nullopt : std::optional(image.opacity[k]);
    bitmap.occupied[k] = rule.is_occupied(image.grey[k], opacity) ? 1 : 0;
  }
  FloorMap map = trace_outlines(bitmap, frame);
  if (map.walls.empty() && map.obstacles.empty()) {
    throw Error(root.require("image", "a ROS map").where,
                "no pixel of this picture counts as occupied; check 'negate', 'mode' and 'occupied_thresh'");
  }
  return map;
}

}  // namespace crowdcheck::io
