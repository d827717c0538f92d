#include "io/scene/sections/destinations_and_costs.h"

#include <fmt/core.h>

#include <algorithm>

#include "io/files/delimited_text.h"
#include "io/maps/image.h"
#include "io/scene/sections/sections.h"
#include "io/tracks/formats/formats.h"

namespace crowdcheck::io {
namespace {

constexpr size_t kMaxDestinations = 200;
constexpr NumberRange kDestinationWeightRange = {0, 1e9};
constexpr NumberRange kGroundCostRange = {0.01, 1000};

std::vector<Goal> validated_destinations(std::vector<Goal> goals, const SourcePosition& where) {
  std::erase_if(goals, [](const Goal& goal) { return goal.weight == 0; });
  if (goals.empty()) throw Error(where, "some destination needs a weight above 0");
  if (goals.size() > kMaxDestinations) {
    throw Error(where, fmt::format("there are {} destinations, and the limit is {}", goals.size(), kMaxDestinations));
  }
  return goals;
}

Goal read_destination(const YamlNode& node, std::span<const Zone> zones) {
  const bool weighted = node.kind == YamlNode::Kind::kMap;
  if (weighted) node.allow_keys({"at", "weight"});
  const YamlNode& place = weighted ? node.require("at", "a destination") : node;
  Goal goal;
  if (const YamlNode* weight = node.find("weight")) goal.weight = weight->number(kDestinationWeightRange);
  if (place.kind == YamlNode::Kind::kScalar) {
    goal.zone = require_zone_index(place.text, place.where, zones);
  } else {
    const std::span<const YamlNode> xy = place.items(2, "a zone or a point [x, y]");
    goal.point = RandomVec2::fixed({xy[0].number(kCoordinateRange), xy[1].number(kCoordinateRange)});
  }
  return goal;
}

CostMap::ImageLayer read_cost_image(const YamlNode& node, const std::filesystem::path& folder) {
  constexpr std::string_view kOwner = "a picture of costs";
  node.allow_keys({"image", "resolution", "origin", "black", "white"});
  const double black = node.require("black", kOwner).number(kGroundCostRange);
  const YamlNode* given = node.find("white");
  const double white = given != nullptr ? given->number(kGroundCostRange) : 1;
  const auto [image, frame] = read_georeferenced_image(node, folder, kOwner);
  CostMap::ImageLayer layer = {frame, image.columns, image.rows, std::vector<float>(image.grey.size())};
  std::ranges::transform(image.grey, layer.costs.begin(),
                         [&](uint8_t grey) { return static_cast<float>(black + (white - black) * grey / 255); });
  return layer;
}

CostMap::ShapeLayer read_cost_patch(const YamlNode& node) {
  if (node.kind != YamlNode::Kind::kMap)
    node.refuse("a list of shapes with a cost, as in {rect: [0, 0, 4, 2], cost: 3}");
  node.allow_keys({"circle", "rect", "polygon", "cost", "image"});
  const double cost = node.require("cost", "a shape under 'costs'").number(kGroundCostRange);
  YamlNode shape = node;
  std::erase_if(shape.children, [](const YamlNode& child) { return child.key == "cost"; });
  return {read_shape(shape), cost};
}

}  // namespace

std::vector<Goal> read_destination_file(const std::shared_ptr<const Source>& source) {
  constexpr std::string_view kForm = "a file of destinations has a row 'x y' or 'x y weight' for each";
  const std::optional<HeaderlessTable> table = find_headerless_table(source);
  if (!table) throw Error(fmt::format("{}: found no rows of numbers; {}", source->name, kForm));
  std::vector<Goal> goals;
  for (RowReader row = table->layout.rows(); row.next();) {
    if (row.size() != 2 && row.size() != 3) throw Error(row.where(), std::string(kForm));
    const auto number = [&](size_t index, std::string_view name, NumberRange range) {
      const double value = row.number(index, name);
      if (value >= range.least && value <= range.most) return value;
      throw Error(row.where(index), fmt::format("{} must be between {} and {}", name, range.least, range.most));
    };
    goals.push_back({std::nullopt,
                     RandomVec2::fixed({number(0, "x", kCoordinateRange), number(1, "y", kCoordinateRange)}),
                     row.size() == 3 ? number(2, "weight", kDestinationWeightRange) : 1});
  }
  return validated_destinations(std::move(goals), {source, table->layout.offset});
}

std::vector<Goal> read_destinations(const YamlNode& node, const std::filesystem::path& folder,
                                    std::span<const Zone> zones) {
  if (node.kind == YamlNode::Kind::kScalar) {
    if (std::ranges::count(zones, node.text, &Zone::name) > 0) return {read_destination(node, zones)};
    return read_destination_file(read_named_file(node, folder));
  }
  std::vector<Goal> goals;
  for (const YamlNode& item : node.children) {
    goals.push_back(
        node.kind == YamlNode::Kind::kList
            ? read_destination(item, zones)
            : Goal{require_zone_index(item.key, item.key_where, zones), {}, item.number(kDestinationWeightRange)});
  }
  return goals.empty() ? goals : validated_destinations(std::move(goals), node.where);
}

std::shared_ptr<const CostMap> read_costs(const YamlNode& node, const std::filesystem::path& folder) {
  auto costs = std::make_shared<CostMap>();
  for (const YamlNode& layer : node.items()) {
    if (layer.find("image") != nullptr) {
      costs->layers.emplace_back(read_cost_image(layer, folder));
    } else {
      costs->layers.emplace_back(read_cost_patch(layer));
    }
  }
  return costs->layers.empty() ? nullptr : costs;
}

}  // namespace crowdcheck::io
