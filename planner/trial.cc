#include "planner/trial.h"

#include <tbb/info.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <mutex>

#include "planner/outing.h"

namespace crowdcheck::planner {
namespace {

using Outings = std::array<Outing, kRuleNames.size()>;

void validate_trial(const TrialOptions& trial) {
  if (trial.walks < 1 || trial.walks > 1000000) throw Error("--walks must be from 1 to 1000000");
  if (!(trial.interval >= 0.05 && trial.interval <= 10)) throw Error("--every must be from 0.05 to 10 seconds");
  if (!(trial.noise >= 0 && trial.noise <= 1)) throw Error("--noise must be from 0 to 1 metre");
  if (!(trial.misses >= 0 && trial.misses <= 1)) throw Error("--misses must be from 0 to 1");
  if (trial.threads && *trial.threads < 1) throw Error("--threads must be at least 1");
}

TrialSummary summarise(std::span<const std::optional<Outings>> walks) {
  TrialSummary summary;
  for (const std::optional<Outings>& outings : walks) {
    // Short walks finish first, so those after an unfinished one would be a biased sample.
    summary.interrupted = !outings;
    if (!outings) break;
    for (size_t rule = 0; rule < outings->size(); ++rule) {
      const Outing& outing = (*outings)[rule];
      RuleScore& score = summary.scores[rule];
      ++score.walks;
      score.with_contact += static_cast<uint64_t>(outing.contact);
      score.apart += static_cast<uint64_t>(outing.apart);
      score.arrived += static_cast<uint64_t>(outing.arrived);
      score.time_ratio += (outing.time_ratio - score.time_ratio) / static_cast<double>(score.walks);
      summary.decision_seconds.insert(summary.decision_seconds.end(), outing.decision_seconds.begin(),
                                      outing.decision_seconds.end());
    }
  }
  std::ranges::sort(summary.decision_seconds);
  return summary;
}

}  // namespace

TrialSummary run_trial(const Scene& place, const Episodes& episodes, const Constraints& constraints,
                       const Options& options, const TrialOptions& trial) {
  validate_trial(trial);
  std::vector<std::optional<Outings>> walks(trial.walks);
  std::atomic<uint64_t> next = 0;
  std::mutex reporting;
  uint64_t done = 0;
  const auto work = [&] {
    Guide guide(place, constraints, options);
    Floor floor(place);
    for (uint64_t k = next++; k < trial.walks && (trial.interrupt == nullptr || !*trial.interrupt); k = next++) {
      const Episode episode = episodes(k);
      Outings& outings = walks[k].emplace();
      for (size_t rule = 0; rule < outings.size(); ++rule)
        outings[rule] = go_out(episode, k, static_cast<Rule>(rule), guide, floor, trial);
      const std::scoped_lock lock(reporting);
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
