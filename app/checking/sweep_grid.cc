#include "app/checking/sweep_grid.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/text/text.h"

namespace crowdcheck::app {
namespace {

std::string_view assigned_name(std::string_view assignment) { return trim(assignment.substr(0, assignment.find('='))); }

}  // namespace

SweepGrid::SweepGrid(std::vector<std::string> overrides, std::vector<std::string> constants)
    : given_{{}, std::move(overrides), std::move(constants)} {
  add_axes("--set", given_.overrides);
  add_axes("--const", given_.constants);
}

void SweepGrid::add_axes(const std::string& option, const std::vector<std::string>& assignments) {
  for (size_t place = 0; place < assignments.size(); ++place) {
    const std::string_view assignment = assignments[place];
    const std::string name(assigned_name(assignment));
    const size_t equals = assignment.find('=');
    if (equals == std::string::npos || !io::SweepRange::is_range_text(assignment.substr(equals + 1))) continue;
    if (std::ranges::count(axes_, name, &report::SweepAxis::name) > 0) {
      throw Error(fmt::format("{} {} has a range for the second time", option, name));
    }
    // A later value for the key, or for a map that holds it, would make all the rows the same.
    for (size_t later = place + 1; later < assignments.size(); ++later) {
      if (!(name + '.').starts_with(fmt::format("{}.", assigned_name(assignments[later])))) continue;
      throw Error(
          fmt::format("{0} {1} replaces the range that {0} {2} has before it", option, assignments[later], name));
    }
    axes_.push_back({option, name, io::SweepRange(fmt::format("{} {}", option, name), assignment.substr(equals + 1))});
    places_.push_back(place);
  }
}

uint64_t SweepGrid::size() const {
  uint64_t rows = 1;
  for (const report::SweepAxis& axis : axes_) {
    rows = rows > UINT64_MAX / axis.range.size() ? UINT64_MAX : rows * axis.range.size();
  }
  return rows;
}

GridRow SweepGrid::at(uint64_t index) const {
  GridRow row = given_;
  row.values.resize(axes_.size());
  for (size_t k = axes_.size(); k-- > 0;) {
    const report::SweepAxis& axis = axes_[k];
    row.values[k] = axis.range.at(index % axis.range.size());
    index /= axis.range.size();
    (axis.option == "--set" ? row.overrides : row.constants)[places_[k]] =
        fmt::format("{}={}", axis.name, row.values[k]);
  }
  return row;
}

}  // namespace crowdcheck::app
