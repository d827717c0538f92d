#include "io/tracks/tables/resampling.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/tracks/tables/time_column.h"

namespace crowdcheck::io {
namespace {

constexpr double kMaxInterpolatedSteps = 1.5;

// Calls visit(before, row) for each row, with the same person's row before it, or itself if it is their first.
template <typename Visit>
void for_each_person_step(std::span<const TrackRow> rows, size_t people, Visit visit) {
  std::vector<const TrackRow*> last(people);
  for (const TrackRow& row : rows) {
    const TrackRow* before = std::exchange(last[static_cast<size_t>(row.sighting.person)], &row);
    visit(before != nullptr ? *before : row, row);
  }
}

double median_person_step(std::span<const TrackRow> rows, size_t people) {
  std::vector<double> steps;
  for_each_person_step(rows, people, [&](const TrackRow& before, const TrackRow& row) {
    if (row.time > before.time) steps.push_back(row.time - before.time);
  });
  if (steps.empty()) return 0;
  const auto middle = steps.begin() + std::ssize(steps) / 2;
  std::ranges::nth_element(steps, middle);
  return std::max(*middle, 1e-3);
}

}  // namespace

double resample_rows(std::vector<TrackRow>& rows, size_t people, double max_step_seconds) {
  const double step = median_person_step(rows, people);
  if (step == 0) return 0;
  const double scale = std::pow(10, -std::floor(std::log10(step)));
  const double interval = std::round(step * scale) / scale;
  std::vector<TrackRow> samples;
  for_each_person_step(rows, people, [&](const TrackRow& before, const TrackRow& row) {
    const double span = row.time - before.time;
    const bool interpolates = span > 0 && span <= std::max(kMaxInterpolatedSteps * step, max_step_seconds);
    const int64_t last = std::llround(row.time / interval);
    for (int64_t k = interpolates ? std::llround(before.time / interval) : last; k <= last; ++k) {
      const double rough = static_cast<double>(k) * interval;
      const double time = without_rounding_noise(rough, std::abs(rough));
      if (time > row.time || (interpolates ? time <= before.time : time != row.time)) continue;
      TrackRow& sample = samples.emplace_back(row);
      sample.time = time;
      if (interpolates)
        sample.sighting.position += (row.time - time) / span * (before.sighting.position - row.sighting.position);
    }
  });
  std::ranges::sort(samples, {}, [](const TrackRow& row) { return std::pair(row.time, row.sighting.person); });
  rows = std::move(samples);
  return interval;
}

}  // namespace crowdcheck::io
