#include "io/tracks/own_clocks.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/tracks/timing.h"

namespace crowdcheck::io {
namespace {

constexpr double kLongestBridgeIntervals = 1.5;

// Calls visit(before, row) for each row, with the same person's row before it, or itself if it is their first.
template <typename Visit>
void each_own_step(std::span<const TrackRow> rows, size_t people, Visit visit) {
  std::vector<const TrackRow*> last(people);
  for (const TrackRow& row : rows) {
    const TrackRow* before = std::exchange(last[static_cast<size_t>(row.sighting.person)], &row);
    visit(before != nullptr ? *before : row, row);
  }
}

double median_own_step(std::span<const TrackRow> rows, size_t people) {
  std::vector<double> steps;
  each_own_step(rows, people, [&](const TrackRow& before, const TrackRow& row) {
    if (row.time > before.time) steps.push_back(row.time - before.time);
  });
  if (steps.empty()) return 0;
  const auto middle = steps.begin() + std::ssize(steps) / 2;
  std::ranges::nth_element(steps, middle);
  return std::max(*middle, 1e-3);
}

}  // namespace

double resample_rows(std::vector<TrackRow>& rows, size_t people, double longest_step) {
  const double step = median_own_step(rows, people);
  if (step == 0) return 0;
  const double scale = std::pow(10, -std::floor(std::log10(step)));
  const double interval = std::round(step * scale) / scale;
  std::vector<TrackRow> samples;
  each_own_step(rows, people, [&](const TrackRow& before, const TrackRow& row) {
    const double span = row.time - before.time;
    const bool bridged = span > 0 && span <= std::max(kLongestBridgeIntervals * step, longest_step);
    const int64_t last = std::llround(row.time / interval);
    for (int64_t k = bridged ? std::llround(before.time / interval) : last; k <= last; ++k) {
      const double rough = static_cast<double>(k) * interval;
      const double time = without_rounding_noise(rough, std::abs(rough));
      if (time > row.time || (bridged ? time <= before.time : time != row.time)) continue;
      TrackRow& sample = samples.emplace_back(row);
      sample.time = time;
      if (bridged) sample.sighting.at += (row.time - time) / span * (before.sighting.at - row.sighting.at);
    }
  });
  std::ranges::sort(samples, {}, [](const TrackRow& row) { return std::pair(row.time, row.sighting.person); });
  rows = std::move(samples);
  return interval;
}

}  // namespace crowdcheck::io
