#include "models/prediction/evaluation.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/prediction/parallel.h"
#include "models/prediction/prediction.h"

namespace crowdcheck {
namespace {

struct ScoredMoment {
  ScoreSheet model;
  ScoreSheet line;
  Warnings warnings;
};

ScoredMoment score_moment(const RecordedSite& site, size_t index, const EvaluationOptions& options) {
  const Moment& moment = site.moments[index];
  const Scene scene = scene_at(site.place, moment);
  const FutureRequest request = {options.seed, index * options.runs, options.runs, options.every,
                                 moment.truths.front().path.size()};
  require_room_for(request, static_cast<double>(scene.people.size()));
  ScoredMoment scored;
  const Futures futures(*make_model(scene, scored.warnings), scene, request);
  std::vector<PathView> forecasts;
  std::vector<std::vector<Vec2>> lines;
  for (const Moment::Truth& truth : moment.truths) {
    forecasts.push_back(futures.paths(truth.person));
    lines.push_back(straight_line(moment.people[truth.person], request.every, request.times));
  }
  const RandomWords key = run_key(~options.seed, request.first_run);
  scored.model.add(moment, forecasts, options.every, key);
  scored.line.add(moment, std::vector<PathView>(lines.begin(), lines.end()), options.every, key);
  return scored;
}

ScoredMoment score_dated_moment(const RecordedSite& site, size_t index, const EvaluationOptions& options) {
  const std::string when = fmt::format("at {} s: ", site.moments[index].time);
  try {
    ScoredMoment scored = score_moment(site, index, options);
    for (std::string& warning : scored.warnings) warning.insert(0, when);
    return scored;
  } catch (const Error& error) {
    throw Error(when + error.what());
  }
}

}  // namespace

SiteScores evaluate_site(const RecordedSite& site, const EvaluationOptions& options) {
  constexpr size_t kMomentsInRound = 64;
  const size_t all = site.moments.size();
  const size_t count = std::min(options.moments.value_or(all), all);
  const auto interrupted = [&] { return options.interrupt != nullptr && *options.interrupt; };
  SiteScores result;
  ScoredMoment sum;
  for (size_t first = 0; first < count && !interrupted(); first += kMomentsInRound) {
    std::vector<ScoredMoment> round(std::min(kMomentsInRound, count - first));
    for_each_job(round.size(), options.threads, [&](size_t k) {
      if (!interrupted()) round[k] = score_dated_moment(site, (2 * (first + k) + 1) * all / (2 * count), options);
    });
    for (const ScoredMoment& scored : round) {
      if (scored.model.windows() == 0) continue;
      ++result.moments;
      sum.model.add(scored.model);
      sum.line.add(scored.line);
      if (!scored.warnings.empty()) sum.warnings.push_back(scored.warnings.front());
    }
    if (options.on_progress) options.on_progress(static_cast<double>(result.moments) / static_cast<double>(count));
  }
  if (result.moments == 0) return result;
  result.windows = sum.model.windows();
  result.model = sum.model.scores();
  result.line = sum.line.scores();
  if (!sum.warnings.empty()) {
    result.warnings = {fmt::format("{} of {} moments gave a warning, the first {}", sum.warnings.size(), result.moments,
                                   sum.warnings.front())};
  }
  return result;
}

}  // namespace crowdcheck
