// Converts a table's column of times or frame numbers to seconds. A tick is a value of that column, in the file's own
// unit.
#pragma once

#include <optional>
#include <span>

#include "base/error.h"
#include "io/tracks/tables/table_layout.h"
#include "io/tracks/tables/time_cell_reader.h"
#include "io/tracks/track_file.h"

namespace crowdcheck::io {

class TimeColumn {
 public:
  // Throws Error if neither the file nor the options say how long a frame is.
  TimeColumn(const TableLayout& layout, const TrackOptions& options, Warnings& warnings);

  [[nodiscard]] size_t column() const { return column_; }

  // Returns the row's tick. Throws Error.
  double read(RowReader& row);

  // Call once, with every distinct value that read() gave in ascending order, before the two functions below.
  void calibrate(std::span<const double> ticks);

  [[nodiscard]] double seconds(double tick) const;

  // Returns the most common time between samples, or 0 if there is only one sample.
  [[nodiscard]] double interval() const { return interval_; }

 private:
  size_t column_ = 0;
  TimeCellReader cells_;
  bool counts_frames_ = false;
  std::optional<double> stated_interval_;
  double ticks_per_second_ = 1;
  double interval_ = 0;
};

// Steps between times that differ by no more than this factor count as the same step.
inline constexpr double kClockJitterFactor = 1.1;

// Returns the mean of the largest set of steps that are within a factor `spread` of each other. In a tie the shorter
// steps win. There must be at least two ticks, in ascending order.
double most_common_step(std::span<const double> ticks, double spread);

// Returns the shortest decimal within rounding error of `value`, which was computed from numbers as large as
// `magnitude`.
double without_rounding_noise(double value, double magnitude);

}  // namespace crowdcheck::io
