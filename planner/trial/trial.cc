#include "planner/trial/trial.h"

#include <tbb/info.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <mutex>

#include "planner/trial/episode.h"

namespace crowdcheck::planner {
namespace {

using ResultsByPolicy = std::array<EpisodeResult, kPolicyNames.size()>;

void validate_trial(const TrialOptions& trial) {
  if (trial.walks < 1 || trial.walks > 1000000) throw Error("--walks must be from 1 to 1000000");
  if (!(trial.view_interval_seconds >= 0.05 && trial.view_interval_seconds <= 10))
    throw Error("--every must be from 0.05 to 10 seconds");
  if (!(trial.noise_metres >= 0 && trial.noise_metres <= 1)) throw Error("--noise must be from 0 to 1 metre");
  if (!(trial.miss_fraction >= 0 && trial.miss_fraction <= 1)) throw Error("--misses must be from 0 to 1");
  if (trial.threads && *trial.threads < 1) throw Error("--threads must be at least 1");
}

TrialSummary summarise(std::span<const std::optional<ResultsByPolicy>> walks) {
  TrialSummary summary;
  for (const std::optional<ResultsByPolicy>& results : walks) {
    // Short walks finish first, so those after an unfinished one would be a biased sample.
    summary.interrupted = !results;
    if (!results) break;
    for (size_t policy = 0; policy < results->size(); ++policy) {
      const EpisodeResult& result = (*results)[policy];
      PolicyScore& score = summary.scores[policy];
      ++score.walks;
      score.with_contact += static_cast<uint64_t>(result.contact);
      score.separated += static_cast<uint64_t>(result.separated);
      score.arrived += static_cast<uint64_t>(result.arrived);
      score.time_ratio += (result.time_ratio - score.time_ratio) / static_cast<double>(score.walks);
      summary.decision_seconds.insert(summary.decision_seconds.end(), result.decision_seconds.begin(),
                                      result.decision_seconds.end());
    }
  }
  std::ranges::sort(summary.decision_seconds);
  return summary;
}

}  // namespace

TrialSummary run_trial(const Scene& environment, const EpisodeGenerator& episodes, const Constraints& constraints,
                       const PlannerOptions& options, const TrialOptions& trial) {
  validate_trial(trial);
  std::vector<std::optional<ResultsByPolicy>> walks(trial.walks);
  std::atomic<uint64_t> next = 0;
  std::mutex progress_mutex;
  uint64_t done = 0;
  const auto work = [&] {
    OnlinePlanner online_planner(environment, constraints, options);
    Navigator navigator(environment);
    for (uint64_t k = next++; k < trial.walks && (trial.interrupt == nullptr || !*trial.interrupt); k = next++) {
      const TrialEpisode episode = episodes(k);
      ResultsByPolicy& results = walks[k].emplace();
      for (size_t policy = 0; policy < results.size(); ++policy)
        results[policy] = run_episode(episode, k, static_cast<TrialPolicy>(policy), online_planner, navigator, trial);
      const std::scoped_lock lock(progress_mutex);
      if (trial.on_progress) trial.on_progress(++done);
    }
  };
  const int threads =
      std::min(trial.threads.value_or(tbb::info::default_concurrency()), tbb::info::default_concurrency());
  tbb::parallel_for(0, threads, [&](int) {
    try {
      work();
    } catch (...) {
      next = trial.walks;
      throw;
    }
  });
  return summarise(walks);
}

}  // namespace crowdcheck::planner
