#include "io/map_file.h"

#include <fmt/core.h>

#include <pugixml.hpp>

#include "base/text.h"
#include "io/files.h"
#include "io/jupedsim/text.h"
#include "io/maps/ros_map.h"
#include "io/maps/wkt.h"
#include "io/table.h"
#include "simulator/caps.h"
#include "simulator/scene.h"

namespace crowdcheck::io {
namespace {

class XmlMapWalker : public pugi::xml_tree_walker {
 public:
  XmlMapWalker(std::shared_ptr<const Source> source, bool is_pedsim)
      : source_(std::move(source)), is_pedsim_(is_pedsim) {
    map_.format = is_pedsim ? "pedsim" : "opentraj";
  }

  bool for_each(pugi::xml_node& node) override {
    if (node.type() != pugi::node_element) return true;
    const std::string_view name = node.name();
    const std::string_view list = node.parent().name();
    // A scenario's agents, waypoints and attractions are no part of its floor plan.
    if (is_pedsim_ && name != "obstacle") return true;
    if (is_pedsim_ || name == "Line") {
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
  bool is_pedsim_;
  Map map_;
};

[[noreturn]] void refuse_map_format(const Source& source) {
  throw Error(
      fmt::format("{}: this is not a map in OpenTraj's XML (a Trial element with Line and Circle elements), nor a "
                  "pedsim scenario, a walkable area in WKT, a JuPedSim database, or the YAML of a ROS map (with image, "
                  "resolution and origin)",
                  source.name));
}

Map read_xml_map(const std::shared_ptr<const Source>& source) {
  pugi::xml_document document;
  // The text has been decoded, whatever encoding its first line declares.
  const pugi::xml_parse_result result =
      document.load_buffer(source->text.data(), source->text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) {
    throw Error({source, static_cast<size_t>(result.offset)}, "not valid XML: " + lower_case(result.description()));
  }
  const std::string_view root = document.document_element().name();
  const bool is_pedsim = root == "scenario" || root == "welcome";
  if (root != "Trial" && !is_pedsim) refuse_map_format(*source);
  XmlMapWalker walker(source, is_pedsim);
  document.traverse(walker);
  return walker.take();
}

Map read_jupedsim_map(const Source& source) {
  Map map = read_wkt_map(make_source(source.name + " (table geometry)", jupedsim_geometry(source)));
  map.format = "jupedsim";
  return map;
}

Map read_map_by_format(const std::shared_ptr<const Source>& source) {
  if (is_jupedsim_text(*source)) return read_jupedsim_map(*source);
  if (trim(source->text).starts_with('<')) return read_xml_map(source);
  if (looks_like_wkt(*source)) return read_wkt_map(source);
  if (!looks_like_ros_map(*source)) refuse_map_format(*source);
  Map map = read_ros_map(source);
  map.format = "ros";
  return map;
}

}  // namespace

Map read_map(const std::shared_ptr<const Source>& source) {
  Map map = read_map_by_format(source);
  require_few_wall_pieces(source->name, map.walls, map.obstacles);
  return map;
}

bool is_meant_as_map(const Source& source) {
  if (is_jupedsim_text(source)) return false;
  if (trim(source.text).starts_with('<') || looks_like_wkt(source)) return true;
  // A recording's comments may speak of an image too, so only a key outside them counts.
  constexpr size_t kLookedAtBytes = 8192;
  std::string keys;
  for (Table line(std::make_shared<const Source>(Source{"", source.text.substr(0, kLookedAtBytes)}), 0, '\n');
       line.next();) {
    keys.append(line.cell(0)) += '\n';
  }
  return keys.find("origin") != std::string::npos && looks_like_ros_map({"", keys});
}

std::optional<Map> map_in_recording(const std::shared_ptr<const Source>& source, Warnings& warnings) {
  if (!is_jupedsim_text(*source)) return std::nullopt;
  try {
    return read_jupedsim_map(*source);
  } catch (const Error& error) {
    const std::string_view cause = error.what();
    warnings.push_back(fmt::format("the geometry is left out: {}", cause.substr(0, cause.find('\n'))));
    return std::nullopt;
  }
}

std::optional<Box> extent_of(const Map& map) {
  std::optional<Box> box;
  const auto include = [&](Vec2 point) {
    if (!box) box = Box{point, point};
    box->include(point);
  };
  for (const std::vector<Vec2>& wall : map.walls) std::ranges::for_each(wall, include);
  for (const Shape& obstacle : map.obstacles) {
    include(bounds(obstacle).low);
    include(bounds(obstacle).high);
  }
  return box;
}

}  // namespace crowdcheck::io
