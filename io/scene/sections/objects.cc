#include "io/scene/sections/objects.h"

#include <fmt/core.h>

#include "base/text/code_page.h"
#include "io/scene/sections/sections.h"
#include "io/tracks/formats/formats.h"
#include "io/tracks/tables/time_cell_reader.h"

namespace crowdcheck::io {
namespace {

constexpr NumberRange kObjectTimeRange = {-1e11, 1e11};

SceneObject validated_object(SceneObject object) {
  if (object.name.empty() || object.owner.empty()) throw Error(object.where, "an object needs a name and an owner");
  require_readable(object.name + " " + object.owner, object.where);
  if (object.from && object.until && *object.until <= *object.from) {
    throw Error(object.where, fmt::format("{} is taken away at {} s, and put down only at {} s",
                                          quote_for_message(object.name), *object.until, *object.from));
  }
  return object;
}

SceneObject read_object(const YamlNode& node) {
  if (node.kind != YamlNode::Kind::kMap) node.refuse("made of maps, as in {name: bag, owner: ann, at: [2, 3]}");
  node.allow_keys({"name", "owner", "at", "from", "until"});
  SceneObject object;
  object.where = node.where;
  object.name = node.require("name", "an object").single_line();
  object.owner = node.require("owner", "an object").single_line();
  const std::span<const YamlNode> xy = node.require("at", "an object").items(2, "[x, y]");
  object.at = {xy[0].number(kCoordinateRange), xy[1].number(kCoordinateRange)};
  if (const YamlNode* from = node.find("from")) {
    object.dropped_in_passing = from->text == "passing";
    if (!object.dropped_in_passing) object.from = from->time();
  }
  if (const YamlNode* until = node.find("until")) object.until = until->time();
  return validated_object(object);
}

// Converts a value from the unit in its column's heading to metres or seconds, and checks its range.
double to_si_units(double number, const RowReader& row, const TableLayout& layout, size_t index,
                   std::optional<double> (*units)(std::string_view), NumberRange range) {
  const TableColumn& column = layout.columns[index];
  const std::optional<double> scale = column.unit.empty() ? 1 : units(column.unit);
  if (!scale) throw Error(column.where, fmt::format("{} cannot be in {}", column.name, quote_for_message(column.unit)));
  const double value = number / *scale;
  if (value >= range.least && value <= range.most) return value;
  throw Error(row.where(index), fmt::format("{} must be from {} to {}", column.name, range.least, range.most));
}

}  // namespace

std::vector<SceneObject> read_object_table(const std::shared_ptr<const Source>& source) {
  const std::optional<TableLayout> layout = source->table ? layout_of_arrays(source) : layout_from_header(source);
  if (!layout || !layout->find("time")) {
    throw Error({source, 0}, "a table of objects needs the header time,id,x,y,owner, with times in seconds");
  }
  const std::optional<size_t> until = layout->find_unique("until");
  std::vector<SceneObject> objects;
  TimeCellReader times;
  for (RowReader row = layout->rows(); row.next();) {
    layout->check_width(row);
    const auto metres = [&](std::string_view role) {
      const size_t index = layout->require(role);
      return to_si_units(row.number(index, role), row, *layout, index, units_per_metre, kCoordinateRange);
    };
    const auto seconds = [&](size_t index) {
      const double time = times.read(row, index, layout->columns[index].name);
      return is_timestamp(row.cell(index)) ? time
                                           : to_si_units(time, row, *layout, index, units_per_second, kObjectTimeRange);
    };
    SceneObject object;
    object.where = row.where();
    object.name = normalise_id(row.cell(layout->require("id")));
    object.owner = normalise_id(row.cell(layout->require("owner")));
    object.at = {metres("x"), metres("y")};
    object.from = seconds(layout->require("time"));
    if (until && !is_missing_value(row.cell(*until))) object.until = seconds(*until);
    objects.push_back(validated_object(object));
  }
  return objects;
}

std::vector<SceneObject> read_objects(const YamlNode& node, const std::filesystem::path& folder) {
  if (node.kind == YamlNode::Kind::kScalar)
    return read_object_table(read_named_file(node, node.is_overridden ? "" : folder));
  std::vector<SceneObject> objects;
  for (const YamlNode& item : node.items()) objects.push_back(read_object(item));
  return objects;
}

}  // namespace crowdcheck::io
