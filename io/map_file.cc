#include "io/map_file.h"

#include <fmt/core.h>

#include <pugixml.hpp>

#include "base/text.h"
#include "io/maps/ros_map.h"
#include "io/table.h"
#include "simulator/scene.h"

namespace crowdcheck::io {
namespace {

class OpenTrajWalker : public pugi::xml_tree_walker {
 public:
  explicit OpenTrajWalker(std::shared_ptr<const Source> source) : source_(std::move(source)) {}

  bool for_each(pugi::xml_node& node) override {
    if (node.type() != pugi::node_element) return true;
    const std::string_view name = node.name();
    const std::string_view list = node.parent().name();
    if (name == "Line") {
      add_line({number(node, "x1"), number(node, "y1")}, {number(node, "x2"), number(node, "y2")});
    } else if (name == "Circle") {
      const Vec2 centre = {number(node, "x"), number(node, "y")};
      map_.obstacles.emplace_back(Circle{centre, number(node, "radius", {1e-3, kCoordinateRange.most})});
    } else if (list == "Lines" || list == "Circles" || list == "Points") {
      throw Error(where(node), fmt::format("a map may hold Line and Circle elements, not {}", in_quotes(name)));
    }
    return true;
  }

  Map take() { return std::move(map_); }

 private:
  [[nodiscard]] SourcePosition where(pugi::xml_node node) const {
    return {source_, static_cast<size_t>(node.offset_debug())};
  }

  [[nodiscard]] double number(pugi::xml_node node, const char* name, Range range = kCoordinateRange) const {
    const pugi::xml_attribute attribute = node.attribute(name);
    if (attribute.empty()) throw Error(where(node), fmt::format("this {} has no {}", node.name(), name));
    const std::optional<double> value = parse_number(attribute.value());
    if (!value || *value < range.least || *value > range.most) {
      throw Error(where(node), fmt::format("{} must be a number between {} and {}, not {}", name, range.least,
                                           range.most, in_quotes(attribute.value())));
    }
    return *value;
  }

  // Lines that follow on from each other are one wall.
  void add_line(Vec2 from, Vec2 to) {
    if (from == to) return;
    if (map_.walls.empty() || map_.walls.back().back() != from) map_.walls.push_back({from});
    map_.walls.back().push_back(to);
  }

  std::shared_ptr<const Source> source_;
  Map map_;
};

[[noreturn]] void refuse_map_format(const Source& source) {
  throw Error(
      fmt::format("{}: this is not a map in OpenTraj's XML (a Trial element with Line and Circle elements), "
                  "nor the YAML of a ROS map (with image, resolution and origin)",
                  source.name));
}

}  // namespace

Map read_map(const std::shared_ptr<const Source>& source) {
  if (!trim(source->text).starts_with('<')) {
    if (!looks_like_ros_map(*source)) refuse_map_format(*source);
    return read_ros_map(source);
  }
  pugi::xml_document document;
  // The text has been decoded, whatever encoding its first line declares.
  const pugi::xml_parse_result result =
      document.load_buffer(source->text.data(), source->text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) {
    throw Error({source, static_cast<size_t>(result.offset)}, "not valid XML: " + lower_case(result.description()));
  }
  if (std::string_view(document.document_element().name()) != "Trial") refuse_map_format(*source);
  OpenTrajWalker walker(source);
  document.traverse(walker);
  return walker.take();
}

}  // namespace crowdcheck::io
