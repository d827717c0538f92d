#include "io/tracks/tables/time_column.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

namespace crowdcheck::io {
namespace {

void check_rate_option(std::string_view name, std::optional<double> value) {
  if (value && !(*value >= 1e-6 && *value <= 1e6)) {
    throw Error(fmt::format("--{} must be between 0.000001 and 1000000, not {}", name, *value));
  }
}

}  // namespace

double most_common_step(std::span<const double> ticks, double spread) {
  std::vector<double> steps;
  for (size_t i = 1; i < ticks.size(); ++i) steps.push_back(ticks[i] - ticks[i - 1]);
  std::ranges::sort(steps);
  std::span<const double> most;
  for (auto low = steps.begin(), high = low; low != steps.end(); ++low) {
    while (high != steps.end() && *high <= *low * spread) ++high;
    if (high - low > std::ssize(most)) most = {low, high};
  }
  const auto mean = static_cast<double>(std::accumulate(most.begin(), most.end(), 0.0L) / most.size());
  return without_rounding_noise(mean, std::max(std::abs(ticks.front()), std::abs(ticks.back())));
}

double without_rounding_noise(double value, double magnitude) {
  const double noise = std::min(2 * std::numeric_limits<double>::epsilon() * magnitude, std::abs(value) / 1000);
  double scale = 1;
  for (int digits = 0; digits <= 12; ++digits, scale *= 10) {
    if (const double rounded = std::round(value * scale) / scale; std::abs(rounded - value) <= noise) return rounded;
  }
  return value;
}

TimeColumn::TimeColumn(const TableLayout& layout, const TrackOptions& options, Warnings& warnings)
    : counts_frames_(!layout.find("time") && layout.find("frame")) {
  check_rate_option("fps", options.fps);
  check_rate_option("interval", options.interval);
  if (options.fps && options.interval) throw Error("give either --fps or --interval, not both");
  column_ = layout.require(counts_frames_ ? "frame" : "time");
  const TableColumn& clock = layout.columns[column_];

  if (!counts_frames_) {
    RowReader first = layout.rows();
    const bool has_timestamps = first.next() && is_timestamp(first.cell(column_));
    const std::optional<double> rate = clock.unit.empty() || has_timestamps ? 1 : units_per_second(clock.unit);
    if (!rate)
      throw Error(clock.where, fmt::format("times must be in s, ms or min, not {}", quote_for_message(clock.unit)));
    ticks_per_second_ = *rate;
    if (options.fps || options.interval) {
      warnings.push_back(fmt::format("{} has its own times, so the frame rate or interval that was given is not used",
                                     layout.source->name));
    }
  } else if (const std::optional<double> fps = options.fps ? options.fps : layout.fps; fps && !options.interval) {
    ticks_per_second_ = *fps;
  } else {
    stated_interval_ = options.interval ? options.interval : layout.interval;
    if (!stated_interval_) {
      throw Error(
          fmt::format("{}: the file counts frames and does not say how long one is; give --fps N or "
                      "--interval SECONDS (in a scene, 'fps' or 'interval' beside 'tracks')",
                      layout.source->name));
    }
  }
}

double TimeColumn::read(RowReader& row) {
  const double tick = counts_frames_ ? row.number(column_, "frame") : cells_.read(row, column_, "time");
  if (counts_frames_ && tick != std::floor(tick)) {
    throw Error(row.where(column_),
                "a frame number must be whole; if these are seconds, call the column 'time' in a "
                "header or with --columns");
  }
  constexpr double kMaxTimeSeconds = 1e11;  // Unix time in seconds is below this, and in milliseconds above.
  if (std::abs(tick) / ticks_per_second_ > kMaxTimeSeconds) {
    throw Error(row.where(column_), "this time is too large to be in seconds; state its unit, as in 'time [ms]'");
  }
  return tick;
}

void TimeColumn::calibrate(std::span<const double> ticks) {
  const double step = ticks.size() > 1 ? most_common_step(ticks, counts_frames_ ? 1 : kClockJitterFactor) : 0;
  if (stated_interval_) {
    const double rate = std::max(step, 1.0) / *stated_interval_;
    ticks_per_second_ = without_rounding_noise(rate, rate);
  }
  interval_ = seconds(step);
}

double TimeColumn::seconds(double tick) const { return tick / ticks_per_second_; }

}  // namespace crowdcheck::io
