#include "io/maps/xml_map.h"

#include <fmt/core.h>
#include <pugixml.hpp>

#include "base/text/text.h"
#include "io/files/delimited_text.h"
#include "simulator/scene/scene.h"

namespace crowdcheck::io {
namespace {

class XmlMapWalker : public pugi::xml_tree_walker {
 public:
  XmlMapWalker(std::shared_ptr<const Source> source, bool is_pedsim)
      : source_(std::move(source)), is_pedsim_(is_pedsim) {}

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
      throw Error(where(node), fmt::format("a map may hold Line and Circle elements, not {}", quote_for_message(name)));
    }
    return true;
  }

  FloorMap take() { return std::move(map_); }

 private:
  [[nodiscard]] SourcePosition where(pugi::xml_node node) const {
    return {source_, static_cast<size_t>(node.offset_debug())};
  }

  [[nodiscard]] double number(pugi::xml_node node, const char* name, NumberRange range = kCoordinateRange) const {
    const pugi::xml_attribute attribute = node.attribute(name);
    if (attribute.empty()) throw Error(where(node), fmt::format("this {} has no {}", node.name(), name));
    const std::optional<double> value = parse_number(attribute.value());
    if (!value || *value < range.least || *value > range.most) {
      throw Error(where(node), fmt::format("{} must be a number between {} and {}, not {}", name, range.least,
                                           range.most, quote_for_message(attribute.value())));
    }
    return *value;
  }

  // Consecutive lines that share an end point are joined into one wall.
  void add_line(Vec2 from, Vec2 to) {
    if (from == to) return;
    if (map_.walls.empty() || map_.walls.back().back() != from) map_.walls.push_back({from});
    map_.walls.back().push_back(to);
  }

  std::shared_ptr<const Source> source_;
  bool is_pedsim_;
  FloorMap map_;
};

// The text has already been decoded to UTF-8, whatever encoding its first line declares.
pugi::xml_parse_result parse_xml(const Source& source, pugi::xml_document& document) {
  return document.load_buffer(source.text.data(), source.text.size(), pugi::parse_default, pugi::encoding_utf8);
}

FloorMap read_xml_map(const std::shared_ptr<const Source>& source, bool is_pedsim) {
  pugi::xml_document document;
  if (const pugi::xml_parse_result result = parse_xml(*source, document); !result) {
    throw Error({source, static_cast<size_t>(result.offset)}, "not valid XML: " + lower_case(result.description()));
  }
  if (!is_pedsim && std::string_view(document.document_element().name()) != "Trial") refuse_map_format(*source);
  XmlMapWalker walker(source, is_pedsim);
  document.traverse(walker);
  return walker.take();
}

}  // namespace

bool looks_like_xml(const Source& source) { return trim(source.text).starts_with('<'); }

bool is_pedsim_scenario(const Source& source) {
  pugi::xml_document document;
  if (!looks_like_xml(source) || !parse_xml(source, document)) return false;
  const std::string_view root = document.document_element().name();
  return root == "scenario" || root == "welcome";
}

FloorMap read_opentraj_map(const std::shared_ptr<const Source>& source) { return read_xml_map(source, false); }

FloorMap read_pedsim_map(const std::shared_ptr<const Source>& source) { return read_xml_map(source, true); }

}  // namespace crowdcheck::io
