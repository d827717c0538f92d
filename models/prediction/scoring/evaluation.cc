#include "models/prediction/scoring/evaluation.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/prediction/parallel_jobs.h"
#include "models/prediction/prediction.h"

namespace crowdcheck {
namespace {

struct WindowScores {
  ScoreAccumulator model;
  ScoreAccumulator baseline;
  Warnings warnings;
};

WindowScores score_forecast_window(const RecordedSite& site, size_t index, const EvaluationOptions& options) {
  const ForecastWindow& window = site.forecast_windows[index];
  const Scene scene = scene_for_window(site.place, window);
  const TrajectoryRequest request = {options.seed, index * options.runs, options.runs, options.interval_seconds,
                                     window.ground_truths.front().trajectory.size()};
  require_memory_for(request, static_cast<double>(scene.people.size()));
  WindowScores scored;
  const TrajectorySamples sampled(*make_model(scene, scored.warnings), scene, request);
  std::vector<TrajectoryView> forecasts;
  std::vector<std::vector<Vec2>> lines;
  for (const ForecastWindow::GroundTruth& truth : window.ground_truths) {
    forecasts.push_back(sampled.trajectories(truth.person));
    lines.push_back(straight_line_forecast(window.people[truth.person], request.interval_seconds, request.times));
  }
  const RandomWords key = run_key(~options.seed, request.first_run);
  scored.model.add(window, forecasts, options.interval_seconds, key);
  scored.baseline.add(window, std::vector<TrajectoryView>(lines.begin(), lines.end()), options.interval_seconds, key);
  return scored;
}

WindowScores score_window_naming_time(const RecordedSite& site, size_t index, const EvaluationOptions& options) {
  const std::string when = fmt::format("at {} s: ", site.forecast_windows[index].time);
  try {
    WindowScores scored = score_forecast_window(site, index, options);
    for (std::string& warning : scored.warnings) warning.insert(0, when);
    return scored;
  } catch (const Error& error) {
    throw Error(when + error.what());
  }
}

}  // namespace

SiteScores evaluate_site(const RecordedSite& site, const EvaluationOptions& options) {
  constexpr size_t kWindowsPerRound = 64;
  const size_t all = site.forecast_windows.size();
  const size_t count = std::min(options.max_windows.value_or(all), all);
  const auto interrupted = [&] { return options.interrupt != nullptr && *options.interrupt; };
  SiteScores result;
  WindowScores sum;
  for (size_t first = 0; first < count && !interrupted(); first += kWindowsPerRound) {
    std::vector<WindowScores> round(std::min(kWindowsPerRound, count - first));
    for_each_job(round.size(), options.threads, [&](size_t k) {
      if (!interrupted()) round[k] = score_window_naming_time(site, (2 * (first + k) + 1) * all / (2 * count), options);
    });
    for (const WindowScores& scored : round) {
      if (scored.model.person_windows() == 0) continue;
      ++result.forecast_windows;
      sum.model.add(scored.model);
      sum.baseline.add(scored.baseline);
      if (!scored.warnings.empty()) sum.warnings.push_back(scored.warnings.front());
    }
    if (options.on_progress)
      options.on_progress(static_cast<double>(result.forecast_windows) / static_cast<double>(count));
  }
  if (result.forecast_windows == 0) return result;
  result.person_windows = sum.model.person_windows();
  result.model = sum.model.scores();
  result.baseline = sum.baseline.scores();
  if (!sum.warnings.empty()) {
    result.warnings = {fmt::format("{} of {} moments gave a warning, the first {}", sum.warnings.size(),
                                   result.forecast_windows, sum.warnings.front())};
  }
  return result;
}

}  // namespace crowdcheck
