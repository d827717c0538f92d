// Expands the ranges among a check's overrides and constants into the rows of a sweep.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "report/checking/sweep_report.h"

namespace crowdcheck::app {

struct GridRow {
  std::vector<double> values;  // One for each axis.

  // These are as they were given, with the row's values in the place of the ranges.
  std::vector<std::string> overrides;
  std::vector<std::string> constants;
};

class SweepGrid {
 public:
  // Throws Error for a bad range, and for a name that has a range and is given again.
  SweepGrid(std::vector<std::string> overrides, std::vector<std::string> constants);

  // The axes of overrides come first and change slowest, so that neighbouring rows can share a model.
  [[nodiscard]] const std::vector<report::SweepAxis>& axes() const { return axes_; }

  // Returns the product of the ranges' sizes, up to UINT64_MAX. Without a range there is one row.
  [[nodiscard]] uint64_t size() const;

  [[nodiscard]] GridRow at(uint64_t index) const;

 private:
  void add_axes(const std::string& option, const std::vector<std::string>& assignments);

  GridRow given_;
  std::vector<report::SweepAxis> axes_;
  std::vector<size_t> places_;  // Each axis has this index among the overrides or the constants.
};

}  // namespace crowdcheck::app
