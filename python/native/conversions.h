// Converts between Python's objects and the values of the core. All of these need the GIL.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <memory>
#include <string>

#include "app/planning/sensor_frame.h"
#include "io/files/column_table.h"
#include "report/common/json.h"
#include "report/forecasting/predict_report.h"

namespace crowdcheck::python {

namespace py = pybind11;

using FloatArray = py::array_t<double, py::array::c_style | py::array::forcecast>;

// A path or an option's value in a message need not be UTF-8, so bad bytes are replaced.
py::str python_text(const std::string& bytes);

// Returns what json.loads() would give for the text of the document.
py::object python_document(const report::Json& document);

// Each column is a heading, its cells, and None or an array that says which cells are masked. The cells are an array of
// float64 or of int64, or a list of strings.
std::shared_ptr<ColumnTable> column_table_of(const py::list& columns);

// Both arrays have the shape (count, 2). `velocities` may be None, and `ids` is None or a list of bytes and Nones.
std::vector<app::SensorFrame::SeenPerson> seen_people_of(const FloatArray& positions, const py::object& velocities,
                                                         const py::object& ids);

// Returns the times, the ids, the positions as [future, person, time, axis], and the weights as [future, person]. A
// position is NaN while its person is not there.
py::tuple futures_arrays(const report::PredictReport& report);

// Returns the times, the centres of the cells along x and along y, and the probability and the density as [time, y, x].
// The grid is the smallest that holds every cell that is reached.
py::tuple occupancy_arrays(const report::PredictReport& report);

}  // namespace crowdcheck::python
