#include "python/native/conversions.h"

#include <pybind11/stl.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace crowdcheck::python {
namespace {

template <typename Number>
std::vector<Number> copy_of_array(const py::handle& values) {
  const auto array = values.cast<py::array_t<Number, py::array::c_style | py::array::forcecast>>();
  return std::vector<Number>(array.data(), array.data() + array.size());
}

FloatArray filled_array(const std::vector<size_t>& shape, double value) {
  FloatArray array(shape);
  std::fill_n(array.mutable_data(), array.size(), value);
  return array;
}

FloatArray array_of(const std::vector<double>& values) { return FloatArray(std::ssize(values), values.data()); }

// The cells of a grid that are reached along one axis, numbered from the one that begins at 0.
class CellRange {
 public:
  explicit CellRange(double cell) : cell_(cell) {}

  void add(double centre) {
    first_ = std::min(first_, number_of(centre));
    last_ = std::max(last_, number_of(centre));
  }

  [[nodiscard]] size_t size() const { return last_ < first_ ? 0 : static_cast<size_t>(last_ - first_ + 1); }
  [[nodiscard]] int64_t index_of(double centre) const { return number_of(centre) - first_; }

  [[nodiscard]] FloatArray centres() const {
    std::vector<double> values;
    for (int64_t number = first_; number <= last_; ++number)
      values.push_back((static_cast<double>(number) + 0.5) * cell_);
    return array_of(values);
  }

 private:
  [[nodiscard]] int64_t number_of(double centre) const { return static_cast<int64_t>(std::floor(centre / cell_)); }

  double cell_;
  int64_t first_ = std::numeric_limits<int64_t>::max();
  int64_t last_ = std::numeric_limits<int64_t>::min();
};

}  // namespace

py::str python_text(const std::string& bytes) {
  PyObject* text = PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace");
  if (text == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(text);
}

py::object python_document(const report::Json& document) {
  if (document.is_object()) {
    py::dict members;
    for (const auto& [key, value] : document.items()) members[python_text(key)] = python_document(value);
    return members;
  }
  if (document.is_array()) {
    py::list items;
    for (const report::Json& item : document) items.append(python_document(item));
    return items;
  }
  if (document.is_string()) return python_text(document.get_ref<const std::string&>());
  if (document.is_boolean()) return py::bool_(document.get<bool>());
  if (document.is_number_unsigned()) return py::int_(document.get<uint64_t>());
  if (document.is_number_integer()) return py::int_(document.get<int64_t>());
  // The text of a number that is not finite is null.
  if (document.is_number_float() && std::isfinite(document.get<double>())) return py::float_(document.get<double>());
  return py::none();
}

std::shared_ptr<ColumnTable> column_table_of(const py::list& columns) {
  auto table = std::make_shared<ColumnTable>();
  for (const py::handle given : columns) {
    const auto [heading, cells, masked] = given.cast<std::tuple<std::string, py::object, py::object>>();
    ColumnTable::Column& column = table->columns.emplace_back();
    column.heading = heading;
    if (py::isinstance<py::array_t<double>>(cells)) {
      column.cells = copy_of_array<double>(cells);
    } else if (py::isinstance<py::array_t<int64_t>>(cells)) {
      column.cells = copy_of_array<int64_t>(cells);
    } else {
      column.cells = cells.cast<std::vector<std::string>>();
    }
    if (!masked.is_none()) column.masked = copy_of_array<bool>(masked);
    if (column.size() != table->rows() || (!column.masked.empty() && column.masked.size() != column.size())) {
      throw Error("the columns must have the same length");
    }
  }
  if (table->columns.empty()) throw Error("a table needs a column");
  return table;
}

std::vector<app::SensorFrame::SeenPerson> seen_people_of(const FloatArray& positions, const py::object& velocities,
                                                         const py::object& ids) {
  std::vector<app::SensorFrame::SeenPerson> people(static_cast<size_t>(positions.shape(0)));
  for (size_t k = 0; k < people.size(); ++k) people[k].at = {positions.at(k, 0), positions.at(k, 1)};
  if (!velocities.is_none()) {
    const auto array = velocities.cast<FloatArray>();
    for (size_t k = 0; k < people.size(); ++k) people[k].velocity = Vec2{array.at(k, 0), array.at(k, 1)};
  }
  if (!ids.is_none()) {
    auto names = ids.cast<std::vector<std::optional<std::string>>>();
    for (size_t k = 0; k < people.size(); ++k) people[k].id = std::move(names.at(k));
  }
  return people;
}

py::tuple futures_arrays(const report::PredictReport& report) {
  std::map<std::string, size_t> places;
  py::list ids;
  for (const PredictedSample& sample : report.samples) {
    for (const PredictedTrajectory& path : sample) {
      if (places.try_emplace(path.id, places.size()).second) ids.append(python_text(path.id));
    }
  }
  const size_t count = report.samples.size();
  FloatArray positions = filled_array({count, places.size(), report.times.size(), 2}, NAN);
  FloatArray weights = filled_array({count, places.size()}, 0);
  for (size_t sample = 0; sample < count; ++sample) {
    for (const PredictedTrajectory& path : report.samples[sample]) {
      const size_t person = places.at(path.id);
      weights.mutable_at(sample, person) = path.weight.value_or(0);
      for (size_t k = 0; k < path.points.size(); ++k) {
        positions.mutable_at(sample, person, path.first_time + k, 0) =
            report::round_predicted_coordinate(path.points[k].x);
        positions.mutable_at(sample, person, path.first_time + k, 1) =
            report::round_predicted_coordinate(path.points[k].y);
      }
    }
  }
  return py::make_tuple(array_of(report.times), ids, positions, weights);
}

py::tuple occupancy_arrays(const report::PredictReport& report) {
  const OccupancyMaps& occupancy = report.occupancy.value();
  CellRange columns(occupancy.cell_metres);
  CellRange rows(occupancy.cell_metres);
  for (const std::vector<OccupiedCell>& map : occupancy.maps) {
    for (const OccupiedCell& cell : map) {
      columns.add(cell.centre.x);
      rows.add(cell.centre.y);
    }
  }
  FloatArray probability = filled_array({report.times.size(), rows.size(), columns.size()}, 0);
  FloatArray density = filled_array({report.times.size(), rows.size(), columns.size()}, 0);
  for (size_t time = 0; time < report.times.size(); ++time) {
    for (const OccupiedCell& cell : occupancy.maps[time]) {
      probability.mutable_at(time, rows.index_of(cell.centre.y), columns.index_of(cell.centre.x)) = cell.probability;
      density.mutable_at(time, rows.index_of(cell.centre.y), columns.index_of(cell.centre.x)) = cell.density;
    }
  }
  return py::make_tuple(array_of(report.times), columns.centres(), rows.centres(), probability, density);
}

}  // namespace crowdcheck::python
